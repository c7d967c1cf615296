"""TAPAAL keeps counts in attributes. Its nets are plain while no token's age matters."""

import re

from skillset_ls.languages.nets.pnml.xml import Element
from skillset_ls.languages.nets.problems import Problems

_ANY_AGE = re.compile(r"\[\s*0\s*,\s*inf\s*\)")
_AGES = re.compile(r"[\[(][^,]*,[^,]*[\])]")
_TIMED = "Limits on the age of tokens (timed-arc nets)"


def check_no_sharing(root: Element, problems: Problems) -> bool:
    """False if the nets of the file are components of one."""
    shared = root.find("shared-place") or root.find("shared-transition")
    if shared:
        feature = "Places and transitions that several nets share"
        problems.refuse(feature, shared.opening, "Export the composed net as PNML.")
    return not shared


def check_invariant(place: Element, problems: Problems) -> None:
    if "".join((place.get("invariant") or place.label("invariant")).split()) not in ("", "<inf"):
        problems.refuse(_TIMED, place.span_of("invariant"))


def attribute_count(element: Element, attribute: str, what: str, problems: Problems) -> int | None:
    text = element.get(attribute).strip()
    return problems.number(text, element.span_of(attribute), what) if text else None


def has_ages(inscription: str, arc: Element, problems: Problems) -> bool:
    """Whether the inscription is an interval, and so no weight."""
    if not _AGES.match(inscription):
        return False
    if not _ANY_AGE.match(inscription):
        problems.refuse(_TIMED, arc.span_of("inscription"))
    return True


def attribute_weight(arc: Element, problems: Problems) -> int | None:
    weight = attribute_count(arc, "weight", "A weight", problems)
    if has_ages(arc.get("inscription").strip(), arc, problems):
        return weight
    inscribed = attribute_count(arc, "inscription", "A weight", problems)
    # Beside a weight, an output arc has the inscription 1.
    if weight is not None and inscribed not in (None, 1, weight):
        problems.malformed("The arc has two different weights.", arc.opening)
    return inscribed if weight is None else weight
