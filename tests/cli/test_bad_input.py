import pytest

from tests.support.command import LEAKY, check_json, run, write_files


def with_guard(guard, resources=1):
    declared = "\n".join(
        f"resource r{i} {{ state {{ A B }} initial A transition all }} event flip{i} {{ effect r{i} -> B }}"
        f" event flop{i} {{ effect r{i} -> A }}"
        for i in range(resources)
    )
    return f"skillset s {{\n{declared}\nskill k {{ precondition p : {guard} success done {{ }} }}\n}}\n"


def test_other_encodings_and_line_ends_give_the_same_report(tmp_path):
    text = LEAKY.replace("skill shine", "/* \u00e9t\u00e9 */ skill shine")
    encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "latin-1"]
    saved = {f"{encoding}.rl": text.encode(encoding) for encoding in encodings}
    saved |= {"crlf.rl": text.replace("\n", "\r\n"), "cr.rl": text.replace("\n", "\r")}
    write_files(tmp_path, saved)
    code, files = check_json(".", cwd=tmp_path)
    assert code == 1
    assert files["utf-8.rl"]["models"][0]["blockable_skills"] == ["shine"]
    for name, line_end in ("crlf.rl", "\r\n"), ("cr.rl", "\r"):
        for edit in (e for d in files[name]["diagnostics"] for fix in d["fixes"] for e in fix["edits"]):
            assert "\n" not in edit["new_text"].replace(line_end, "")
            edit["new_text"] = edit["new_text"].replace(line_end, "\n")
    assert files == {name: {**files["utf-8.rl"], "path": name} for name in saved}


@pytest.mark.parametrize(
    ("content", "cause"),
    [(bytes(range(256)), "binary data"), (b" " * 3_000_000, "limit of 2 MB")],
    ids=["binary", "oversize"],
)
def test_unreadable_content_is_refused(tmp_path, content, cause):
    write_files(tmp_path, {"bad.rl": content})
    done = run("check", "bad.rl", cwd=tmp_path)
    assert done.returncode == 2
    assert cause in done.stdout
    assert "no problems" not in done.stdout


RAGEL = "#include <stdio.h>\n%%{\n  machine digits;\n  main := [0-9]+ '\\n';\n}%%\n%% write data;\n"


@pytest.mark.parametrize("content", ["", RAGEL], ids=["empty", "ragel"])
def test_a_file_without_a_skillset_gets_one_message(tmp_path, content):
    write_files(tmp_path, {"other.rl": content})
    done = run("check", "other.rl", cwd=tmp_path)
    assert "other.rl: no model was checked" in done.stdout
    assert done.stdout.count("-->") <= 1


def test_deep_nesting_gets_one_short_error(tmp_path):
    write_files(tmp_path, {"deep.rl": with_guard("(" * 50_000 + "r0 == A" + ")" * 50_000)})
    done = run("check", "deep.rl", cwd=tmp_path)
    assert done.returncode == 1
    assert done.stdout.count("error[syntax-error]") == 1
    assert "nest" in done.stdout
    assert len(done.stdout) < 1500


def test_long_and_wide_guards_are_checked(tmp_path):
    long = with_guard(" or ".join(["r0 == A"] * 5000))
    wide = with_guard(" or ".join(f"r{i} == A" for i in range(30)), resources=30)
    write_files(tmp_path, {"long.rl": long, "wide.rl": wide})
    code, files = check_json(".", cwd=tmp_path)
    assert code == 0
    assert files["long.rl"]["models"][0]["states"] == "4"
    assert files["wide.rl"]["models"][0]["states"] == str(2**31)
    assert files["wide.rl"]["models"][0]["transitions"] > 2**30
