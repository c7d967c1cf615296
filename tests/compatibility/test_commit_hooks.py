"""Teams name these hooks. Each runs as under pre-commit: from the root, with every staged file."""

import re

import pytest

from tests.support.command import LEAKY, run, write_files
from tests.support.shared import ROOT

_LISTING = (ROOT / ".pre-commit-hooks.yaml").read_text("utf-8")
HOOKS = dict(re.findall(r"- id: (\S+)\n(?:  .*\n)*?  entry: skillset-ls (.*)", _LISTING))
OTHERS = {"package.xml": "<package/>", "skillset-ls.toml": "exclude = ['vendor']", "vendor/lamp.rl": LEAKY}


@pytest.mark.parametrize(
    ("job", "code", "edits"), [("check", 1, False), ("fix", 0, True), ("format", 0, True)]
)
def test_a_hook_takes_only_the_teams_models(tmp_path, job, code, edits):
    files = {**OTHERS, "lamp.rl": LEAKY, "loop.net": "pl p (1)\ntr t p -> p\n"}
    write_files(tmp_path, files)
    command = HOOKS[f"skillset-ls-{job}"].split()

    idle = run(*command, *OTHERS, cwd=tmp_path)
    assert (idle.returncode, idle.stdout) == (0, f"No file was left to {job}.\n")

    done = run(*command, *files, cwd=tmp_path)
    assert (done.returncode, "lamp.rl" in done.stdout, "vendor" in done.stdout) == (code, True, False)
    changed = [name for name, text in files.items() if (tmp_path / name).read_text() != text]
    assert changed == (["lamp.rl"] if edits else [])
