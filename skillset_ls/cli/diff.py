"""Unified diffs: byte for byte for `patch -p1` and `git apply`, and as text for a terminal."""

import difflib
import io
import os
import re
import sys
from pathlib import Path

from skillset_ls.cli.terminal import BOLD, CYAN, GREEN, RED, Style
from skillset_ls.text.decoding import Decoded
from skillset_ls.text.spans import LineIndex
from skillset_ls.text.writing import encoded

_NO_NEWLINE = b"\n\\ No newline at end of file\n"
_SPECIAL = re.compile(rb'[\x00-\x1f"\\\x7f]')
_COLOURS = {"+": GREEN, "-": RED, "@": CYAN}


def printable_diff(path: str, source: Decoded, old: str, new: str) -> bytes:
    """The diff as standard output is to get it. `source` gives the file's encoding."""
    if sys.stdout.isatty():
        style = Style.of(sys.stdout)
        return terminal_diff(path, old, new, style).encode(style.encoding)
    return patch(path, encoded(source, old), encoded(source, new))


def patch(path: str, old: bytes, new: bytes) -> bytes:
    # To `patch` and `git apply` only LF ends a line, whatever the encoding.
    old_lines, new_lines = io.BytesIO(old).readlines(), io.BytesIO(new).readlines()
    name = os.fsencode(_name(path))
    lines = difflib.diff_bytes(
        difflib.unified_diff, old_lines, new_lines, _quoted(b"a/" + name), _quoted(b"b/" + name)
    )
    return b"".join(line if line.endswith(b"\n") else line + _NO_NEWLINE for line in lines)


def terminal_diff(path: str, old: str, new: str, style: Style) -> str:
    name = _name(path)
    shown: list[str] = []
    for line in difflib.unified_diff(_lines(old), _lines(new), f"a/{name}", f"b/{name}", lineterm=""):
        colour = BOLD if len(shown) < 2 else _COLOURS.get(line[0])
        safe = "\t".join(map(style.safe, line.split("\t")))
        shown.append(f"{style.paint(safe, colour) if colour else safe}\n")
    return "".join(shown)


def _lines(text: str) -> list[str]:
    index = LineIndex(text)
    lines = [index.line_text(number) for number in range(1, len(index) + 1)]
    return lines if lines[-1] else lines[:-1]


def _name(path: str) -> str:
    """`patch` and `git apply` follow no link or `..`, so a file elsewhere is named from the root."""
    real = Path(os.path.realpath(path))
    return real.relative_to(Path.cwd() if real.is_relative_to(Path.cwd()) else real.anchor).as_posix()


def _quoted(name: bytes) -> bytes:
    if _SPECIAL.search(name):
        return b'"%s"' % _SPECIAL.sub(lambda match: b"\\%03o" % match[0][0], name)
    return name + b"\t" if b" " in name else name
