"""The tutorial's commands print what it shows."""

import json
import re
import shlex
import shutil

from skillset_ls.cli.main import main
from tests.support.shared import ROOT

TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text("utf-8")


def test_each_command_prints_the_lines_that_follow_it(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    printed, shown = "", 0
    for kind, block in re.findall(r"```(sh|text)\n(.*?)```", TUTORIAL, re.S):
        for line in block.splitlines():
            match kind, shlex.split(line) if kind == "sh" else None:
                case "text", _:
                    assert line.strip() in printed
                    shown += 1
                case _, ["cp", example, copy]:
                    shutil.copy(ROOT / example, copy)
                case _, ["echo", text, ">>", file]:
                    with (tmp_path / file).open("a", encoding="utf-8") as appended:
                        print(text, file=appended)
                case _, ["skillset-ls", *arguments]:
                    main(arguments)
                    printed = capsys.readouterr().out
                case _:
                    raise AssertionError(f"Not a command that this test can run: {line}")
    assert shown


def test_it_uses_the_example_of_the_walkthrough():
    example = json.loads((ROOT / "vscode-extension/walkthrough/example.json").read_text("utf-8"))
    assert example["file"] in TUTORIAL
    assert example["property"] in TUTORIAL
