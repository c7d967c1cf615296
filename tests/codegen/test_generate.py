"""What `generate` refuses, and what it leaves alone."""

import pytest

from skillset_ls.codegen.identifiers import stems
from tests.support.programs import generate

LAMP = "# @code shine priority 1\npl off (1)\ntr shine [1,2] off -> on\ntr rest [5,5] on -> off\n"


def contents(folder):
    return {path.name: path.read_bytes() for path in (folder / "out").iterdir()}


@pytest.mark.parametrize(
    ("text", "style", "reason"),
    [
        ("pl lonely (1)", "centralized", "no transition"),
        (f"tr t [0,{10**12}] p -> p", "centralized", "more than 10 years"),
        ("pl p (2P)\ntr t p -> p", "centralized", "tokens"),
        ("".join(f"tr t{n} p -> p\n" for n in range(1001)), "centralized", "more than 1,000 transitions"),
        (LAMP + "tr shine gate!1 ->", "centralized", "'shine' has a stopwatch arc"),
        (LAMP + "pr shine > rest", "centralized", "'shine' has priority over 'rest'"),
        ("pl pool (2)\ntr lend pool -> out", "decentralized", "No sequential process was found for 'lend'"),
        (
            LAMP + "# @code glow priority 1\ntr glow off -> on",
            "decentralized",
            "'shine' and 'glow' all start in 'off'",
        ),
        (LAMP + "pl a (1)\ntr other a -> a\npr other > rest", "decentralized", "different processes"),
        (
            LAMP + "tr give_up [1,1] off alarm -> on\npl a (1)\ntr ring a -> a alarm",
            "decentralized",
            "the clock of 'give_up' while the body of 'shine' runs",
        ),
    ],
    ids=lambda value: value[:30],
)
def test_a_net_that_the_style_cannot_play_is_refused(tmp_path, text, style, reason):
    done = generate(tmp_path, text, "ada", style)
    assert done.returncode == 2
    assert reason in done.stderr
    assert not (tmp_path / "out").exists()


def test_cpp_has_no_decentralized_style(tmp_path):
    assert "Use it with --to ada" in generate(tmp_path, LAMP, "cpp", "decentralized").stderr


def test_a_net_with_an_error_is_refused(tmp_path):
    done = generate(tmp_path, "tr t [3,1] p -> p", "cpp")
    assert done.returncode == 1
    assert "Nothing was generated" in done.stderr


def test_a_file_that_the_program_did_not_write_is_never_replaced(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "main.cpp").write_text("int main() {}")
    done = generate(tmp_path, LAMP, "cpp")
    assert done.returncode == 2
    assert "would overwrite 'main.cpp'" in done.stderr
    assert contents(tmp_path) == {"main.cpp": b"int main() {}"}


def test_a_change_of_style_keeps_edits_and_drops_only_untouched_files(tmp_path):
    generate(tmp_path, LAMP, "ada", "decentralized")
    out = tmp_path / "out"
    edited = (out / "tasks.adb").read_bytes() + b"--  mine\n"
    (out / "tasks.adb").write_bytes(edited)
    # Neither other line ends nor another encoding is an edit, or hides a body.
    (out / "main.adb").write_bytes((out / "main.adb").read_bytes().replace(b"\n", b"\r\n"))
    own = (out / "actions.adb").read_text().replace("Run_shine", "RUN_SHINE").encode("utf-16")
    (out / "actions.adb").write_bytes(own)

    done = generate(tmp_path, LAMP, "ada")
    after = contents(tmp_path)
    assert (
        done.stderr
        == "warning: 'tasks.adb' is generated, but was edited. Your version is now 'tasks.adb.edited-1'.\n"
    )
    assert (after["tasks.adb.edited-1"], after["actions.adb"]) == (edited, own)
    assert b"Coordinator" in after["tasks.adb"]
    assert not after.keys() & {"partition.ads", "processes.adb", "actions_2.adb"}


def test_a_body_may_move_to_another_file_but_a_comment_is_none(tmp_path):
    generate(tmp_path, LAMP, "cpp")
    actions = tmp_path / "out" / "actions.cpp"
    actions.write_text("// void run_shine(const Cancellation&) {}\n")
    (moved := actions.with_name("lamp.cpp")).write_text("void actions::run_shine(const Cancellation&) {}")
    assert generate(tmp_path, LAMP, "cpp").stderr == ""
    moved.unlink()
    assert "'actions_2.cpp' is new" in generate(tmp_path, LAMP, "cpp").stderr


def test_a_new_name_never_inherits_the_identifier_of_an_old_one():
    assert stems(["go-to", "Été"]) == {"go-to": "go_to", "Été": "Ete"}
    after = stems(["go-to", "Go_To", "!"])
    assert "go_to" not in {stem.lower() for stem in after.values()}
    assert len({stem.lower() for stem in after.values()}) == 3
