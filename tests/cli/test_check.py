import json
import os
import subprocess
import sys

import pytest

from skillset_ls import __version__
from tests.support.command import COMMAND, LEAKY, MISSPELT, SOUND, check_json, run, tangle, write_files


def test_a_sound_model_passes_with_its_verdict(tmp_path):
    write_files(tmp_path, {"lamp.rl": SOUND})
    done = run("check", "lamp.rl", "--semantics", "net", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert "lamp.rl: lamp: 2 states; no deadlock" in done.stdout
    assert "\x1b" not in done.stdout


def test_a_fault_fails_with_its_source_and_trace(tmp_path):
    write_files(tmp_path, {"lamp.rl": LEAKY})
    done = run("check", "lamp.rl", cwd=tmp_path)
    assert done.returncode == 1
    for part in "error[deadlock]", "--> lamp.rl:", "^^^", "bulb: Off -> On", "3 states; can deadlock":
        assert part in done.stdout


def test_the_json_report_has_the_documented_fields(tmp_path):
    write_files(tmp_path, {"lamp.rl": LEAKY})
    code, files = check_json("lamp.rl", cwd=tmp_path)
    assert code == 1
    assert files["lamp.rl"]["language"] == "skillset"
    on_robot = files["lamp.rl"]["models"][0].pop("on_robot")
    assert on_robot.keys() ^ files["lamp.rl"]["models"][0].keys() == {"name", "missed_stops", "notes"}
    assert files["lamp.rl"]["models"] == [
        {
            "name": "lamp",
            "complete": True,
            "states": "3",
            "places": 7,
            "transitions": 8,
            "deadlock": True,
            "deadset": True,
            "unreachable_skills": [],
            "blockable_skills": ["shine"],
            "endless_skills": [],
            "dead_steps": [],
        }
    ]
    (deadlock,) = (d for d in files["lamp.rl"]["diagnostics"] if d["code"] == "deadlock")
    assert [step["step"] for step in deadlock["trace"]] == ["shine.start", "shine.success.done"]
    assert deadlock["trace"][0]["range"] == {
        "start": {"line": 5, "column": 5},
        "end": {"line": 5, "column": 10},
    }
    assert {"name": "bulb", "before": "Off", "after": "On"} in deadlock["trace"][0]["changes"]


def test_fixes_are_reported_unless_they_are_declined(tmp_path):
    write_files(tmp_path, {"lamp.rl": LEAKY})

    def fixes(*flags):
        diagnostics = check_json("lamp.rl", *flags, cwd=tmp_path)[1]["lamp.rl"]["diagnostics"]
        return [fix for diagnostic in diagnostics for fix in diagnostic["fixes"]]

    first = fixes()[0]
    assert first["preferred"]
    assert "bulb -> Off" in first["edits"][0]["new_text"]
    assert fixes("--no-fixes") == []


def test_a_skillset_with_no_skills_says_so(tmp_path):
    write_files(
        tmp_path,
        {"a.rl": "skillset bare { resource r { state { A } initial A transition all } event tick { } }"},
    )
    assert "a.rl: bare: 1 state; has no skills\n" in run("check", "a.rl", cwd=tmp_path).stdout


def test_nothing_is_imported_from_the_current_folder(tmp_path):
    names = ("argparse", "typing", "dataclasses", "tomllib", "lark")
    write_files(tmp_path, {f"{name}.py": "raise SystemExit(9)" for name in names})
    write_files(tmp_path, {"lamp.rl": SOUND, "skillset-ls.toml": ""})
    assert run("check", "lamp.rl", cwd=tmp_path).returncode == 0


def test_a_model_with_errors_gets_no_verdict(tmp_path):
    write_files(tmp_path, {"lamp.rl": MISSPELT})
    done = run("check", "lamp.rl", cwd=tmp_path)
    assert done.returncode == 1
    assert "lamp.rl: lamp: not checked, because of errors" in done.stdout


def test_one_bad_file_does_not_stop_the_others(tmp_path):
    write_files(tmp_path, {"leaky.rl": LEAKY, "notes.txt": SOUND})
    code, files = check_json("missing.rl", "notes.txt", "leaky.rl", cwd=tmp_path)
    assert code == 2
    assert "No such file" in files["missing.rl"]["error"]
    assert "does not end in .rl" in files["notes.txt"]["error"]
    assert files["leaky.rl"]["models"][0]["deadlock"] is True


@pytest.mark.parametrize(
    ("limit", "named"), [(["--timeout", "0.5"], "time limit"), (["--max-memory", "50"], "memory limit")]
)
def test_a_limit_gives_incomplete(tmp_path, limit, named):
    write_files(tmp_path, {"a.rl": tangle(90)})
    code, files = check_json(".", *limit, cwd=tmp_path)
    assert code == 3
    (model,) = files["a.rl"]["models"]
    assert (model["complete"], model["deadlock"], model["blockable_skills"]) == (False, None, None)
    assert [named in d["message"] for d in files["a.rl"]["diagnostics"] if d["code"] == "incomplete"] == [
        True
    ]


def test_findings_outrank_an_incomplete_check(tmp_path):
    write_files(tmp_path, {"a.rl": tangle(90), "b.rl": MISSPELT})
    done = run("check", ".", "--timeout", "0.5", cwd=tmp_path)
    assert done.returncode == 1
    assert "a.rl: tangle: incomplete" in done.stdout


def test_sarif_and_github_reports_come_from_the_command(tmp_path):
    write_files(tmp_path, {"lamp.rl": MISSPELT})
    sarif = run("check", "lamp.rl", "--format", "sarif", cwd=tmp_path)
    assert [r["ruleId"] for r in json.loads(sarif.stdout)["runs"][0]["results"]] == ["unknown-name"]
    github = run("check", "lamp.rl", "--format", "github", cwd=tmp_path)
    assert github.stdout.startswith("::error file=lamp.rl,line=4,endLine=4,col=27,endColumn=31,")
    assert (sarif.returncode, github.returncode) == (1, 1)


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["verify"],
        ["check"],
        ["check", "a.rl", "--format", "xml"],
        ["check", "a.rl", "--timeout", "0"],
        ["check", "a.rl", "--timeout", "nan"],
        ["check", "a.rl", "--max-memory", "2GB"],
    ],
    ids=" ".join,
)
def test_a_wrong_call_shows_the_usage(tmp_path, arguments):
    done = run(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("usage: skillset-ls")


def test_version(tmp_path):
    assert run("--version", cwd=tmp_path).stdout == f"skillset-ls {__version__}\n"


def test_paths_may_surround_options_or_follow_two_dashes(tmp_path):
    assert list(check_json("a.rl", "--timeout", "9", "b.rl", cwd=tmp_path)[1]) == ["a.rl", "b.rl"]
    assert list(check_json("--", "-a.rl", cwd=tmp_path)[1]) == ["-a.rl"]


def test_serve_takes_the_flags_that_editors_add():
    request = json.dumps({"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}})
    command = [*COMMAND, "serve", "--stdio", f"--clientProcessId={os.getpid()}"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        server.stdin.write(f"Content-Length: {len(request)}\r\n\r\n{request}".encode())
        server.stdin.flush()
        assert server.stdout.readline().startswith(b"Content-Length:")


def test_the_checking_process_leaves_slow_imports_to_the_worker(tmp_path):
    write_files(tmp_path, {"lamp.rl": SOUND})
    script = "import sys; from skillset_ls.cli.main import main; main(['check', '.']); print(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert "2 states" in output
    assert {"lark", "oxidd", "pysat", "pygls", "networkx"}.isdisjoint(output.splitlines()[-1].split())
