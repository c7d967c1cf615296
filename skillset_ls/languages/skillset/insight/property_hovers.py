"""Hovers inside a property: an operator is put in plain words, and a name has its usual hover."""

from collections.abc import Iterator

from skillset_ls.language.insight import Block, CheckResults, Hover, InlineCode
from skillset_ls.language.properties.meaning import operator_at
from skillset_ls.languages.skillset.document import Document, ResolvedSkillset
from skillset_ls.languages.skillset.insight.hovers import hover_of
from skillset_ls.languages.skillset.insight.targets import Declaration, HoverTarget
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.properties.comments import Check
from skillset_ls.languages.skillset.properties.meaning import DIALECT
from skillset_ls.languages.skillset.syntax.tree import Token
from skillset_ls.petri.temporal import Written

_MEANINGS = {
    "always": "{0} is true in every state that can be observed.",
    "never": "{0} is true in no state that can be observed.",
    "reachable": "The robot can get to a state with {0}.",
    "always reachable": "Whatever has happened, the robot can still get to a state with {0}.",
    "leads to": "Whenever {0} is true, {1} is true then or later, provided that running skills end.",
    "ltl": "{0} is true of every fair run.",
    "G": "{0} is true now and for ever.",
    "F": "{0} is true now or later.",
    "X": "After the next step, {0} is true.",
    "U": "{1} is true now or later, and {0} is true until then.",
    "AG": "On every run, {0} is true now and for ever.",
    "EG": "On some run, {0} is true now and for ever.",
    "AF": "On every run, {0} is true now or later.",
    "EF": "On some run, {0} is true now or later.",
    "AX": "After every next step, {0} is true.",
    "EX": "After some next step, {0} is true.",
    "A U": "On every run, {1} is true now or later, and {0} is true until then.",
    "E U": "On some run, {1} is true now or later, and {0} is true until then.",
}
_UNFAIR = "A run may repeat one event or one refused start for ever, so this is rarely true. Try 'leads to'."
_REMARKS = {"AF": _UNFAIR, "A U": _UNFAIR}


def property_hover(document: Document, offset: int, results: CheckResults) -> Hover | None:
    for model, own in enumerate(document.formula_comments):
        for user in (user for user in own if user.span.touches(offset)):
            words = (token for token in user.check.tokens if token.text.isidentifier())
            word = next((w for w in words if w.start <= offset - user.start <= w.end), None)
            if word is None:
                return None
            span, skillset = word.span.shifted(user.start), document.skillsets[model]
            if named := _named(user.check, word, skillset):
                is_skill = named.kind == "skill"
                piece_start = skillset.locations.nodes(Clause("start", named.name))[0] if is_skill else 0
                return hover_of(HoverTarget(named, span, span, model, piece_start), skillset, results)
            written = operator_at(user.check.tokens, word, DIALECT)
            return Hover(span, list(_explained(written))) if written else None
    return None


def _named(check: Check, word: Token, skillset: ResolvedSkillset) -> Declaration | None:
    if word in check.skills() and word.text in skillset.locations.names("skill"):
        return Declaration("skill", word.text)
    resources = (resource for resource, _, state in check.comparisons() if word in (resource, state))
    return next((Declaration("resource", resource.text) for resource in resources), None)


def _explained(written: Written) -> Iterator[Block]:
    pieces = _MEANINGS[written.operator].replace("}", "{").split("{")
    yield Block([InlineCode(written.operands[int(piece)]) if piece.isdigit() else piece for piece in pieces])
    if remark := _REMARKS.get(written.operator):
        yield Block([remark])
