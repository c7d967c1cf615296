"""Tells nets from the other files that end in `.xml` or `.net`, by how they start."""

import re

_XML_REMARK = re.compile(r"<!--.*?(-->|\Z)", re.DOTALL)
_ROOT = re.compile(r"<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?([\w.-]+)")
_NAME = r"(?:[\w']|\{[^\r\n}]*\})"
_FIRST_LINE = re.compile(rf"(?:\s|#[^\r\n]*+)*+(?:net|tr|pl|pr|lb|nt)[ \t]+{_NAME}")
_NODE_LINE = re.compile(rf"(?:^|[\r\n])[ \t]*+(?:tr|pl)[ \t]+{_NAME}")


def is_pnml(head: str) -> bool:
    root = _ROOT.search(_XML_REMARK.sub("", head))
    return root is not None and root[1] == "pnml"


def is_tina(head: str) -> bool:
    """A slip in the first line must not hide a net, so a later line will do too."""
    return bool(_FIRST_LINE.match(head) or _NODE_LINE.search(head))
