"""Tells nets from the other files that end in `.xml` or `.net`, by how they start."""

import re

_XML_REMARK = re.compile(r"<!--.*?(-->|\Z)", re.DOTALL)
_ROOT = re.compile(r"<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?([\w.-]+)")
_NAME = r"(?:[\w']|\{[^\r\n}]*\})"
_CUT_NAME = r"\{[^{}]*\Z"
"""Tina names a composed net after all its parts, which can take more than the start of a file."""
_FIRST_LINE = re.compile(rf"\s*(?:#[^\r\n]*[\r\n]\s*)*(?:net|tr|pl|pr|lb|nt)[ \t]+(?:{_NAME}|{_CUT_NAME})")
_NODE_LINE = re.compile(rf"(?:^|[\r\n])[ \t]*(?:tr|pl)[ \t]+{_NAME}")
_EITHER_LINE = re.compile(r"(?:^|[\r\n])[ \t]*(?:(?:net|tr|pl)[ \t]|([pt])[ \t]+-?[\d.]+[ \t])")


def is_drawing(text: str) -> bool:
    """Whether a text of Tina's is an `.ndr`. The first line that declares something decides."""
    line = _EITHER_LINE.search(text)
    return bool(line and line[1])


def is_pnml(head: str) -> bool:
    root = _ROOT.search(_XML_REMARK.sub("", head))
    return root is not None and root[1] == "pnml"


def is_tina(head: str) -> bool:
    """A slip in the first line must not hide a net, so a later line will do too."""
    return bool(_FIRST_LINE.match(head) or _NODE_LINE.search(head))
