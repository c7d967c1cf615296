import re

import pytest

from skillset_ls.configuration import FILE_NAME, ConfigurationError, options_in, read_configuration
from skillset_ls.diagnostics.rules import Severity
from tests.support.command import DRAINING, check_json, run, write_files
from tests.support.rules import UNSILENCEABLE
from tests.support.shared import ROOT

OFF = '[severity]\nblocked-skill = "off"\n'


def test_only_the_nearest_file_applies(tmp_path):
    write_files(tmp_path, {FILE_NAME: OFF, f"a/{FILE_NAME}": '[severity]\ndeadlock = "hint"'})
    assert options_in(tmp_path / "a" / "b").severities == {"deadlock": Severity.HINT}
    assert options_in(tmp_path / "a" / ".." / "c").severities == {"blocked-skill": None}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "latin-1"])
def test_other_encodings_and_line_ends(tmp_path, encoding):
    write_files(tmp_path, {FILE_NAME: f"# é\n{OFF}".replace("\n", "\r\n").encode(encoding)})
    assert options_in(tmp_path).severities == {"blocked-skill": None}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("\n[severity", "not valid TOML"),
        ("[severities]", "no key 'severities'. Did you mean 'severity'?"),
        ("colour = 1", "no key 'colour'. Known keys: "),
        ("deadlock = 'off'", "'deadlock' belongs under a [severity] heading"),
        ("severity = 'off'", "must be a table"),
        ("[severity]\nblocked_skill = 'off'", "Did you mean 'blocked-skill'?"),
        ("[severity]\ndeadlock = 'warn'", "'hint' or 'off', not 'warn'"),
        ("[severity]\ndeadlock = false", "not false"),
        ("[severity]\ndeadlock = []", "not []"),
        ("[severity]\nincomplete = 'off'", "'incomplete' cannot be changed"),
        ("\0\1\2", "binary data"),
        pytest.param("a = " + "[" * 5000, "nested too deeply", id="deep"),
    ],
)
def test_a_mistake_names_the_file_and_the_cause(tmp_path, content, cause):
    write_files(tmp_path, {FILE_NAME: content})
    with pytest.raises(ConfigurationError) as raised:
        options_in(tmp_path)
    assert str(tmp_path / FILE_NAME) in str(raised.value)
    assert cause in str(raised.value)


def test_the_manual_is_true(tmp_path):
    manual = (ROOT / "docs" / "configuration.md").read_text()
    write_files(tmp_path, {FILE_NAME: re.search(r"```toml\n(.*?)```", manual, re.DOTALL)[1]})
    assert read_configuration(tmp_path / FILE_NAME).severities["blocked-skill"] is Severity.ERROR
    section = manual.partition("## Codes that cannot be silenced")[2]
    assert set(re.findall(r"`([\w-]+)`", section)) == set(UNSILENCEABLE)


def test_a_finding_that_is_off_passes_but_is_no_all_clear(tmp_path):
    write_files(tmp_path, {"src/rover.rl": DRAINING, FILE_NAME: OFF})
    done = run("check", "rover.rl", cwd=tmp_path / "src")
    assert done.returncode == 0
    assert done.stdout.splitlines() == [
        "rover.rl: rover: 8 states; drive can be blocked for good",
        "Found nothing to report in 1 file. Faults remain in 1 model, with no error or warning.",
    ]


def test_a_bad_configuration_stops_only_its_own_files_and_the_flag_overrides_it(tmp_path):
    strict = OFF.replace("off", "error")
    write_files(tmp_path, {"a/r.rl": DRAINING, f"a/{FILE_NAME}": "[", "b/r.rl": DRAINING, "ci.toml": strict})
    code, files = check_json(".", cwd=tmp_path)
    assert code == 2
    assert "not valid TOML" in files["a/r.rl"]["error"]
    assert [d["severity"] for d in files["b/r.rl"]["diagnostics"]] == ["warning"]

    code, files = check_json("a", "--config", "ci.toml", cwd=tmp_path)
    assert (code, [d["severity"] for d in files["a/r.rl"]["diagnostics"]]) == (1, ["error"])

    done = run("fix", "b", "--config", "gone.toml", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert "gone.toml cannot be used. No such file" in done.stderr
