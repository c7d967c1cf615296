"""What may stand where. Anything else could change how the net behaves, so it is refused."""

import re

from skillset_ls.nets.pnml.xml import Element
from skillset_ls.nets.problems import Problems

COLOURED = "Coloured (symmetric and high-level) nets"
UNFOLD = "Unfold it into a place/transition net first."
COLOURED_TYPE = re.compile(r"symmetric|high-?level|hlpn|hlcore|colou?r", re.IGNORECASE)

_ANYWHERE = {"name", "graphics", "toolspecific", "label", "description", "documentation", "comment", "note"}
_OBJECTS = {"place", "transition", "arc", "page", "referencePlace", "referenceTransition"}
_REMARKS = {"labels", "annotation", "token", "tokenclass", "definition", "stategroup", "variables"}
_CHILDREN = {
    "net": {*_OBJECTS, *_REMARKS, "finalmarkings"},
    "page": {*_OBJECTS, *_REMARKS, "finalmarkings", "net"},
    "place": {"initialMarking", "finalMarking", "capacity"},
    "transition": {"delay", "orientation", "rate", "timed", "infiniteServer", "priority"}
    | {"readVariable", "writeVariable"},
    "arc": {"inscription", "type", "arctype", "arcpath", "tagged"},
}
_ONCE = ("initialMarking", "inscription", "capacity", "type", "arctype")
_COLOURS = {"hlinitialMarking", "hlinscription", "condition", "declaration"}
# Other tools keep these in attributes.
_BEHAVIOUR = ("initialMarking", "marking", "tokens", "inscription", "weight", "capacity", "invariant")
_TIMING = ("priority", "urgent", "eft", "lft", "delay")


def vet(element: Element, problems: Problems) -> None:
    known = _CHILDREN.get(element.tag, ())
    seen = set()
    for child in element.children:
        if child.tag in seen:
            problems.malformed(f"This <{element.tag}> has a second <{child.tag}>.", child.opening)
        elif child.tag in _ONCE:
            seen.add(child.tag)
        is_empty = not (child.children or child.attributes or child.text.strip())
        if child.tag in known or child.tag in _ANYWHERE or is_empty:
            continue
        if child.tag in _COLOURS or (child.tag == "type" and child.find("structure")):
            problems.refuse(COLOURED, child.opening, UNFOLD)
        else:
            feature = f"<{child.tag}> elements in <{element.tag}>"
            problems.refuse(feature, child.opening, "They may change how it behaves.")
    for attribute in element.attributes:
        if attribute in _BEHAVIOUR or attribute in _TIMING:
            feature = f"'{attribute}' attributes of <{element.tag}>"
            problems.refuse(feature, element.span_of(attribute), "Save it as standard PNML.")
    if element.get("guard").strip() not in ("", "true"):
        problems.refuse("Guards on data (data Petri nets)", element.span_of("id"), "Remove the guards.")


def tool_parts(element: Element, tool: str) -> list[Element]:
    return [part for own in element.all("toolspecific") if own.get("tool") == tool for part in own.children]
