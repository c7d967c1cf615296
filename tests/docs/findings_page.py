"""`python -m tests.docs.findings_page` writes docs/findings.md from the rules and their explanations."""

from skillset_ls.diagnostics.rules import RULES
from skillset_ls.explanations import explanation_files
from tests.support.shared import ROOT

PAGE = ROOT / "docs" / "findings.md"
INTRODUCTION = """\
<!-- Written by `python -m tests.docs.findings_page`. -->
# Findings

Each code has an explanation, with an example and the remedy. `skillset-ls explain CODE` prints it. An
example gets its finding as it stands, and loses it once the lines marked `-` and `+` are changed.

To keep something that is intended, see [`@allow`](configuration.md#allowing-a-finding).
To change a severity, see [`[severity]`](configuration.md#severity).
[Causes and fixes](skillsets.md#causes-and-fixes) says how a finding is placed and how a fix is verified.

| Code | Usual severity | Meaning | Explained for |
|---|---|---|---|
"""


def page():
    rows = []
    for code, rule in sorted(RULES.items()):
        links = ", ".join(map(_link, explanation_files(rule)))
        rows.append(f"| `{code}` | {rule.severity} | {rule.meaning} | {links} |\n")
    return INTRODUCTION + "".join(rows)


def _link(file):
    package = file.parents[1]
    label = package.name if package.parent.name == "languages" else "all"
    return f"[{label}](../{file.relative_to(ROOT).as_posix()})"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
