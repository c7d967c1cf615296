"""What a release promises, read from the product as a user would reach it.

`python -m tests.compatibility.surface FOLDER` records it for a new release. A recorded folder never changes.
"""

import dataclasses
import inspect
import json
import re
import sys
from pathlib import Path

import skillset_ls
from skillset_ls.registry import OPTIONS
from tests.support.command import run
from tests.support.shared import EXAMPLES, ROOT


def commands():
    """Each command's flags, and `--flag=choice` for each choice."""
    listing = run("--help", cwd=ROOT, COLUMNS="200").stdout
    surface = {}
    for name in re.findall(r"^    (\w+)", listing, re.MULTILINE):
        usage = run(name, "--help", cwd=ROOT, COLUMNS="200").stdout.partition("\noptions:")[2]
        flags = set(re.findall(r"(?:^  |, )(--?[A-Za-z][\w-]*)", usage, re.MULTILINE))
        for flag, choices in re.findall(r"(--[\w-]+) \{([\w,-]+)\}", usage):
            flags |= {f"{flag}={choice}" for choice in choices.split(",")}
        surface[name] = sorted(flags)
    return surface


def codes():
    """The level of each finding code."""
    sarif = json.loads(run("check", "--format", "sarif", "quadruped_mended.rl", cwd=EXAMPLES).stdout)
    rules = sarif["runs"][0]["tool"]["driver"]["rules"]
    return {rule["id"]: rule["defaultConfiguration"]["level"] for rule in rules}


def python_names():
    """The attributes and parameters of each public name."""
    return {name: sorted(_members(getattr(skillset_ls, name))) for name in skillset_ls.__all__}


def _members(value):
    if inspect.isfunction(value):
        return [
            f"{'' if each.kind >= each.KEYWORD_ONLY else index}({name})"
            for index, each in enumerate(inspect.signature(value).parameters.values())
            for name in (OPTIONS if each.kind is each.VAR_KEYWORD else [each.name])
        ]
    fields = [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
    own = {name: member for name, member in vars(value).items() if name[0] != "_"}
    methods = {name: member for name, member in own.items() if inspect.isfunction(member)}
    if value is skillset_ls.Checker:
        methods[""] = value.__init__
    return {*fields, *own, *(name + each for name, method in methods.items() for each in _members(method))}


def editor():
    """The extension's commands, languages and settings, and `setting=choice` for each choice."""
    contributes = json.loads((ROOT / "vscode-extension/package.json").read_text("utf-8"))["contributes"]
    settings = contributes["configuration"]["properties"]
    return {
        "commands": [command["command"] for command in contributes["commands"]],
        "languages": [language["id"] for language in contributes["languages"]],
        "settings": [
            *settings,
            *(f"{key}={one}" for key in settings for one in settings[key].get("enum", ())),
        ],
    }


def report(example):
    done = run("check", "--format", "json", example, cwd=EXAMPLES)
    return {"exit": done.returncode, "report": json.loads(done.stdout)}


def invariants():
    return json.loads(run("invariants", "--format", "json", "nets/shared_tools.net", cwd=EXAMPLES).stdout)


def record(folder):
    examples = sorted(path.relative_to(EXAMPLES).as_posix() for path in EXAMPLES.rglob("*.*"))
    surface = {"commands": commands(), "codes": codes(), "python": python_names(), "editor": editor()}
    reports = ",\n".join(f"{json.dumps(name)}: {json.dumps(report(name))}" for name in examples)
    folder.mkdir()
    (folder / "surface.json").write_text(json.dumps(surface, indent=1) + "\n")
    (folder / "reports.json").write_text(f"{{\n{reports}\n}}\n")
    (folder / "invariants.json").write_text(json.dumps(invariants()) + "\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
