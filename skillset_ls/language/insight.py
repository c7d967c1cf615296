"""What an editor shows of a check besides its findings: hovers, lenses, dead code and the net view."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import ModelReport
from skillset_ls.diagnostics.rules import DEAD_TRANSITION
from skillset_ls.language.equivalence import Meaning, Relocation, relocation
from skillset_ls.language.view import NetView, ViewableModel
from skillset_ls.petri.net import Transition
from skillset_ls.text.spans import Span

Topic = Hashable
"""The key of a fact, which is something that a hover or a view needs from the state space."""
Facts = Mapping[Topic, object]
"""Plain values, which can be pickled and hold no positions. Only their language reads them."""


class InlineCode(str):
    """A name or a formula, set in a code font."""

    __slots__ = ()


Line = Sequence[str]
"""Pieces to join. None is markup: the server escapes them all."""


class Block(NamedTuple):
    """A paragraph, and a list under it."""

    line: Line
    items: Sequence[Line] = ()
    is_numbered: bool = False


def code_list(names: Iterable[str], most: int = 40) -> list[str]:
    """`a`, `b`, `c` and 5 more."""
    found = list(names)
    pieces = [piece for name in found[:most] for piece in (", ", InlineCode(name))][1:]
    return [*pieces, f" and {len(found) - most:,} more"] if len(found) > most else pieces


def truncated(lines: Sequence[Line], count: int, *, is_exact: bool = True) -> Sequence[Line]:
    """The first of `count` items, and a line that counts the others."""
    rest = count - len(lines)
    return [*lines, [f"… and {'' if is_exact else 'at least '}{rest:,} more"]] if rest > 0 else lines


def arc_line(transition: Transition) -> list[str]:
    """Input places → output places."""
    before, after = (code_list(arc.place for arc in arcs) for arcs in (transition.inputs, transition.outputs))
    return [*(before or ["none"]), " → ", *(after or ["none"])]


class Hover(NamedTuple):
    span: Span
    blocks: Sequence[Block]
    model: int | None = None
    """The index of the model whose check the hover draws on. The server says if that is stale."""
    missing: Sequence[Topic] = ()
    """The facts that the hover lacks. The server says so, and fetches them for the next time."""


class CheckResults(NamedTuple):
    """The results of checking a text that means the same as this one. Empty if there was none."""

    models: Sequence[ModelReport]
    """Their spans may be those of the other text."""
    facts: Facts

    def report(self, model: int) -> ModelReport | None:
        return self.models[model] if model < len(self.models) else None


class LensTarget(NamedTuple):
    """A model or a member of one, which gets a lens with its verdict."""

    span: Span
    """Where the name is written."""
    extent: Span
    """The findings that start in here are its problems."""
    model: int
    member: str = ""
    """A skill's name, say. Empty for the model itself."""
    property: int | None = None
    """If the member is one of the user's properties, its index among the model's."""
    view_name: str | None = None
    """The name of a model in the net view. None if its net cannot be shown, as when it has an error."""
    label: str = ""
    """What the lens is about, if the line that it stands on does not say."""


class Insight:
    """Answers for one version of a document. A language overrides only what it has.

    Only `facts` may be slow, or load the engine.
    """

    def hover(self, offset: int, results: CheckResults) -> Hover | None:
        return None

    def lens_targets(self) -> Sequence[LensTarget]:
        """With none, each model gets a lens while its report is current."""
        return ()

    def of_included(self, name: str, text: str) -> "Insight | None":
        """The hovers and lenses that this document has for a file that it includes, with spans in that file.

        `name` is the file's real name. None unless this document has read it with that text.
        """
        return None

    def dead_code(self, finding: Finding) -> Sequence[Span]:
        """The text that a finding shows to be dead. The finding may have moved here from another version."""
        spans = [finding.span, *(note.span for note in finding.related if note.shares_fault)]
        return spans if finding.rule == DEAD_TRANSITION else ()

    @cached_property
    def meaning(self) -> Meaning[Any] | None:
        """With none, every edit makes the last check out of date."""
        return None

    def relocation_from(self, earlier: "Insight") -> Relocation | None:
        """None unless checks of both texts, with equal options, must give the same but for positions."""
        return relocation(earlier.meaning, self.meaning) if earlier.meaning and self.meaning else None

    def viewable_models(self) -> Sequence[ViewableModel]:
        targets = self.lens_targets()
        return [ViewableModel(t.model, t.view_name, t.extent) for t in targets if t.view_name is not None]

    def imported_models(self) -> Sequence[ViewableModel]:
        """The models of other files, as this document uses them. A trace may be one of theirs."""
        return ()

    def advisory_models(self) -> Sequence[ViewableModel]:
        """The viewable models as they behave in the traces of advisory findings."""
        return ()

    def view(self, model: int, results: CheckResults) -> NetView:
        """The net of a viewable or an imported model. May raise `LimitReached`."""
        raise LookupError(model)

    def facts(self, budget: Budget, topics: Sequence[Topic] = ()) -> Iterator[Facts]:
        """Runs in the worker, after a check. With no topics, gives all that a few seconds allow.

        Raises `LimitReached` when the budget is spent.
        """
        return iter(())
