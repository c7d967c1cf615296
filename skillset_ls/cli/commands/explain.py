"""`skillset-ls explain`."""

import argparse
import sys
from collections.abc import Iterator

from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.terminal import BOLD, GREEN, RED, Style
from skillset_ls.diagnostics.rules import RULES
from skillset_ls.explanations import explanation_files
from skillset_ls.syntax.spelling import nearest_term
from skillset_ls.text.english import did_you_mean

_DIFF_COLOURS = {"+": GREEN, "-": RED}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("code", nargs="?", metavar="CODE", help="a finding's code (default: list them all)")


def run(arguments: argparse.Namespace) -> int:
    style = Style.of(sys.stdout)
    if arguments.code is None:
        room = max(map(len, RULES))
        for code, each in sorted(RULES.items()):
            print(f"{style.paint(code.ljust(room), BOLD)}  {each.severity:<11}  {each.meaning}")
        return ExitCode.OK
    code = arguments.code.lower().replace("_", "-")
    if code not in RULES:
        guess = did_you_mean(nearest_term(code, RULES, likeness=0.6))
        message = f"There is no finding code '{arguments.code}'.{guess} 'skillset-ls explain' lists them."
        print(f"error: {Style.of(sys.stderr).safe(message)}", file=sys.stderr)
        return ExitCode.BAD_INPUT
    texts = [file.read_text("utf-8") for file in explanation_files(RULES[code])]
    print("\n".join(_plain_lines("\n".join(texts) or RULES[code].meaning, style)))
    return ExitCode.OK


def _plain_lines(markdown: str, style: Style) -> Iterator[str]:
    """Titles lose their mark, and examples are indented in place of their fences."""
    in_example = False
    for line in markdown.splitlines():
        if line.startswith("```"):
            in_example = not in_example
        elif in_example:
            yield "    " + (style.paint(line, _DIFF_COLOURS[line[0]]) if line[:1] in _DIFF_COLOURS else line)
        else:
            yield style.paint(line[2:], BOLD) if line.startswith("# ") else line
