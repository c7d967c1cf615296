from xml.etree import ElementTree

import pytest

from tests.support.command import MISSPELT, SOUND, run, write_files

WITH_EVENT = SOUND.replace("  skill", "  event cut { effect bulb -> Off }\n  skill")


def export(folder, text, *arguments):
    write_files(folder, {"a.rl": text})
    return run("export", "a.rl", *arguments, cwd=folder)


def test_pnml_goes_to_a_file(tmp_path):
    done = export(tmp_path, SOUND, "--to", "pnml", "-o", "a.pnml")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    net = ElementTree.parse(tmp_path / "a.pnml")
    assert (len(net.findall(".//{*}place")), len(net.findall(".//{*}transition"))) == (7, 9)


@pytest.mark.parametrize(("to", "start"), [("net", "net lamp"), ("dot", "digraph")])
def test_other_formats_go_to_standard_output(tmp_path, to, start):
    assert start in export(tmp_path, SOUND, "--to", to).stdout


def test_events_and_exit_places_can_be_left_out(tmp_path):
    def parts(*flags):
        net = export(tmp_path, WITH_EVENT, "--to", "net", *flags).stdout
        return "t_event_cut" in net, "x_shine" in net

    assert parts() == (True, True)
    assert parts("--no-events") == (False, True)
    assert parts("--no-exit-places") == (True, False)


def test_one_of_several_models_must_be_named(tmp_path):
    both = SOUND + SOUND.replace("lamp", "torch")
    for flags in [], ["--model", "candle"]:
        done = export(tmp_path, both, "--to", "net", *flags)
        assert (done.returncode, done.stdout) == (2, "")
        assert "'lamp' and 'torch'" in done.stderr
    assert "net torch" in export(tmp_path, both, "--to", "net", "--model", "torch").stdout


def test_a_file_with_errors_is_refused_and_the_old_net_kept(tmp_path):
    write_files(tmp_path, {"a.net": "old"})
    done = export(tmp_path, MISSPELT, "--to", "net", "-o", "a.net")
    assert done.returncode == 1
    assert "error[unknown-name]" in done.stderr
    assert (tmp_path / "a.net").read_text() == "old"


@pytest.mark.parametrize(("output", "cause"), [("./a.rl", "its own source"), ("no/a.net", "No such file")])
def test_a_bad_output_path_is_named(tmp_path, output, cause):
    done = export(tmp_path, SOUND, "--to", "net", "-o", output)
    assert done.returncode == 2
    assert cause in done.stderr
    assert (tmp_path / "a.rl").read_text() == SOUND


def test_a_net_too_large_to_list_is_refused(tmp_path):
    resources = " ".join(f"resource r{i} {{ state {{ A B }} initial A transition all }}" for i in range(30))
    guard = " or ".join(f"r{i} == A" for i in range(30))
    done = export(tmp_path, f"skillset s {{ {resources} event e {{ guard {guard} }} }}", "--to", "net")
    assert (done.returncode, done.stdout) == (2, "")
    assert "transitions" in done.stderr
