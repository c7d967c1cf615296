"""Where names are declared and used, for the editor and for the assumptions."""

from typing import Literal, NamedTuple

from skillset_ls.languages.tdl.resolve.declarations import Declaration
from skillset_ls.text.spans import Span


class Name(NamedTuple):
    """What references and rename work on. Overloads, their `extern`s and their Resumes share one."""

    kind: Literal["task", "exception", "label"]
    text: str
    owner: int = -1
    """For a label, the offset of the declaration whose body it lies in."""


class Use(NamedTuple):
    name: Name
    span: Span
    """The last word of the name, without its scopes."""
    role: Literal["declaration", "start", "mention"]
    """`start` is a spawn, a call, or the attaching of a handler."""
    within: Declaration
    targets: tuple[Declaration, ...] = ()
    spawn: Span | None = None
    """If a constraint names a spawn by its task: that spawn."""
