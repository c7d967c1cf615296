"""What an editor asks about the names and the shape of a text. None of it needs a state space."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from skillset_ls.text.spans import Span


class Kind(Enum):
    """What a name or a token is, in terms that fit every language. It decides icons and colours."""

    MODEL = auto()
    TYPE = auto()
    PARAMETER = auto()
    DATA = auto()
    RESOURCE = auto()
    STATE = auto()
    EVENT = auto()
    TASK = auto()
    """What runs: a skill, a goal, a command."""
    CLAUSE = auto()
    KEYWORD = auto()
    OPERATOR = auto()
    NUMBER = auto()
    STRING = auto()
    COMMENT = auto()
    DIRECTIVE = auto()
    """A marker such as `@allow`, or a finding code after it."""
    SNIPPET = auto()


class Role(Enum):
    DECLARATION = auto()
    READ = auto()
    WRITE = auto()


class Reference(NamedTuple):
    span: Span
    role: Role


class Symbol(NamedTuple):
    name: str
    """Never empty."""
    kind: Kind
    detail: str
    """The language's own word for it, or its type."""
    name_span: Span
    extent: Span
    """The whole declaration. It covers the name and the children."""
    children: tuple["Symbol", ...] = ()


class Call(NamedTuple):
    other: Symbol
    """The caller of an incoming call; the callee of an outgoing one."""
    sites: tuple[Span, ...]
    """In the caller's file."""


class Completion(NamedTuple):
    label: str
    kind: Kind
    text: str
    """What to insert, with the file's own indentation and line ends."""
    detail: str = ""
    snippet: str | None = None
    """The same with `${1:placeholders}` and `$0`, a tab for each level, and no indentation of its own."""


class Completions(NamedTuple):
    span: Span
    """The typed part of the word, which an item replaces. It ends at the cursor."""
    items: Sequence[Completion] = ()
    """The likeliest first. The editor filters them by the typed part."""
    is_closed: bool = False
    """One of the items has to come next, so they are worth showing unasked."""


class Fold(NamedTuple):
    span: Span
    """From the line that stays visible to the last line that is hidden."""
    is_comment: bool = False


class SemanticToken(NamedTuple):
    span: Span
    """May cross lines."""
    kind: Kind
    role: Role | None = None


class RenameRefused(Exception):
    """Its text tells the user why a rename cannot be done."""


class Navigation:
    """Of one version of a text, which may be half typed. Any thread may ask. By default it offers nothing.

    An offset is a cursor, from 0 to the text's length. At either end of a name it is on that name.
    """

    def completions(self, offset: int) -> Completions:
        return Completions(Span(offset, offset))

    def definitions(self, offset: int) -> Sequence[Span]:
        return ()

    def references(self, offset: int) -> Sequence[Reference]:
        """With the declaration, in every file."""
        return ()

    def highlights(self, offset: int) -> Sequence[Reference]:
        """The references in this text. It is asked whenever the cursor moves."""
        return ()

    def prepare_rename(self, offset: int) -> Span | None:
        """The name at the cursor, if there is one. Raises `RenameRefused` if no new name would do."""
        return None

    def rename(self, offset: int, new_name: str) -> Sequence[Span]:
        """Every place at which to write the new name. Raises `RenameRefused`."""
        return ()

    def symbols(self) -> Sequence[Symbol]:
        """The outline, in text order."""
        return ()

    def folds(self) -> Sequence[Fold]:
        """In any order. Those that keep to one line are ignored."""
        return ()

    def semantic_tokens(self, span: Span) -> Sequence[SemanticToken]:
        """Those that overlap the span, in text order. None overlaps another."""
        return ()

    def prepare_call_hierarchy(self, offset: int) -> Sequence[Symbol]:
        """The declarations of the name at the cursor, if it can call or be called."""
        return ()

    def incoming_calls(self, offset: int) -> Sequence[Call]:
        """The offset is at the name of one of the `prepare_call_hierarchy`."""
        return ()

    def outgoing_calls(self, offset: int) -> Sequence[Call]:
        return ()
