"""Nets on the command line."""

import json

import pytest

from skillset_ls.text.decoding import MAX_BYTES, read_source
from tests.support.command import check_json, run, write_files
from tests.support.nets import checked, net_of, pnml, transition
from tests.support.shared import EXAMPLES, SHARED, needs_shared
from tests.support.stuck_page import STUCK_PAGE

CYCLE = "pl a (1)\ntr go a -> b\ntr back b -> a\n"
OTHERS = {
    "package.xml": '<?xml version="1.0"?>\n<!-- <pnml> -->\n<package><pnml/></package>',
    "board.net": '(export (version D)\n  (nets (net (code 1) (name "GND"))))',
    "belief.net": "net\n{\n}\nnode rain { }",
    "blob.net": bytes(range(256)),
}


def test_a_folder_search_goes_by_content(tmp_path):
    nets = {"a.net": CYCLE.encode("utf-16"), "b.xml": pnml(transition("t")), "c.pnml": pnml(transition("t"))}
    write_files(tmp_path, nets | OTHERS)
    code, files = check_json(".", cwd=tmp_path)
    languages = {path: file["language"] for path, file in files.items()}
    assert (code, languages) == (0, {"a.net": "tina", "b.xml": "pnml", "c.pnml": "pnml"})


def test_a_named_file_that_is_no_net_is_refused(tmp_path):
    write_files(tmp_path, OTHERS)
    code, files = check_json("package.xml", "board.net", cwd=tmp_path)
    assert (code, [file["error"][:20] for file in files.values()]) == (2, ["This is no Petri net"] * 2)


def test_a_net_may_be_larger_than_a_program(tmp_path):
    write_files(tmp_path, {"big.net": CYCLE + "#" * MAX_BYTES, "huge.net": CYCLE + "#" * 8 * MAX_BYTES})
    _, files = check_json("big.net", "huge.net", cwd=tmp_path)
    assert files["big.net"]["models"][0]["states"] == "2"
    assert "limit of 16 MB" in files["huge.net"]["error"]


def test_fix_and_format_leave_nets_alone(tmp_path):
    write_files(tmp_path, {"a.net": CYCLE + "tr never  x ->", **OTHERS})
    assert run("fix", ".", cwd=tmp_path).returncode == 1
    assert "1 file skipped" in run("format", ".", cwd=tmp_path).stdout
    assert (tmp_path / "a.net").read_text() == CYCLE + "tr never  x ->"


def test_export_converts_a_net(tmp_path):
    write_files(tmp_path, {"a.net": CYCLE})
    assert net_of(run("export", "a.net", "--to", "pnml", cwd=tmp_path).stdout) == net_of(CYCLE)
    refused = run("export", "a.net", "--to", "promela", cwd=tmp_path)
    assert (refused.returncode, "Promela" in refused.stderr) == (2, True)


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("sample", 0, "net {sci::Arm::sample}"),
        ("stow", 2, "Several models are named 'stow'"),
        ("ample", 2, "no model named 'ample'"),
        ("broken", 1, "Nothing was exported"),
    ],
)
def test_export_finds_a_task_by_the_end_of_its_name(tmp_path, name, code, words):
    text = """
        Command sci::Arm::sample() { }
        Command sci::Arm::stow() { }
        Command Mast::stow() { }
        Goal broken() { spawn Mast::stow() with serial nothing; }
    """
    write_files(tmp_path, {"a.tdl": text})
    done = run("export", "a.tdl", "--to", "net", "--model", name, cwd=tmp_path)
    assert (done.returncode, words in done.stdout + done.stderr) == (code, True)


def test_the_examples_show_what_their_comments_say():
    _, files = check_json("nets", cwd=EXAMPLES)
    assert {path[5:]: [d["code"] for d in file["diagnostics"]] for path, file in files.items()} == {
        "shared_tools.net": ["deadlock"],
        "watchdog.net": ["dead-transition"],
        "laser_robot.net": [],
        "delivery.pnml": [],
    }


@needs_shared
def test_every_dialect_is_read_or_refused_with_its_cause():
    code, files = check_json("dialects", cwd=SHARED / "corpus" / "nets")
    unchecked = {
        path.rpartition("/")[2]: [d["message"].partition(" are ")[0] for d in file["diagnostics"]]
        for path, file in files.items()
        if file["models"][0]["bounded"] is None
    }
    assert (code, len(files)) == (1, 23)
    assert unchecked == {
        "data_petri_net.pnml": ["Guards on data (data Petri nets)"],
    }


@needs_shared
@pytest.mark.parametrize(
    "name", ["mcc/Angiogenesis-PT-01.pnml", "mcc/TokenRing-PT-005.pnml", "timed/abp.net"]
)
def test_published_answers(name):
    folder = SHARED / "corpus" / "nets"
    expected = json.loads((folder / "expected.json").read_text())[name]
    fields = checked(read_source(folder / name).text).models[0].fields
    assert {field: fields[field] for field in expected} == expected


@pytest.mark.parametrize("head", ["", "# @allow stuck-page\n\n"])
def test_the_summary_names_a_stuck_page_even_if_it_is_allowed(tmp_path, head):
    write_files(tmp_path, {"arm.net": head + STUCK_PAGE})
    shown = run("check", "arm.net", cwd=tmp_path).stdout
    assert "page 'grasp' can get stuck" in shown
    assert "no deadlock" not in shown


@pytest.mark.parametrize("format", ["text", "github"])
def test_a_long_trace_loses_its_middle(tmp_path, format):
    write_files(tmp_path, {"drain.net": "pl a (300)\ntr t a ->\n"})
    output = run("check", "--format", format, "drain.net", cwd=tmp_path).stdout
    assert "250 more steps" in output
    assert [f"{number}. " in output for number in (25, 126, 276, 300)] == [True, False, True, True]
