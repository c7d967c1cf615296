"""Where the parts of a model are in the text."""

from typing import Protocol

from skillset_ls.languages.skillset.model import Clause
from skillset_ls.text.spans import Span


class Locations(Protocol):
    """Each span is what a squiggle should underline."""

    def skillset(self) -> Span:
        """The skillset's name."""

    def resource(self, name: str) -> Span:
        """The name in the declaration."""

    def state(self, resource: str, state: str) -> Span:
        """The name in the `state` list."""

    def skill(self, name: str) -> Span:
        """The name in the declaration."""

    def clause(self, clause: Clause) -> Span:
        """The name, or the keyword `start` or `interrupt`. For want of one: `start`, or the skill's name."""

    def guard(self, clause: Clause) -> Span:
        """The expression of an event, a precondition or an invariant."""

    def effect(self, clause: Clause, resource: str) -> Span:
        """The whole of `resource -> State`."""

    def postcondition(self, clause: Clause, index: int) -> Span:
        """The expression."""
