"""The elements and attributes that are understood. Any other could change the net, so it is refused."""

import re

from skillset_ls.languages.nets.pnml.xml import Element
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.text.english import quote

COLOURED = "Coloured (symmetric and high-level) nets"
UNFOLD = "Unfold it into a place/transition net first."
COLOURED_TYPE = re.compile(r"symmetric|high-?level|hlpn|hlcore|colou?r", re.IGNORECASE)

_ANYWHERE = {"name", "graphics", "toolspecific", "label", "description", "documentation", "comment", "note"}
_OBJECTS = {"place", "transition", "arc", "page", "referencePlace", "referenceTransition"}
_ANNOTATIONS = {
    "labels",
    "notes",
    "annotation",
    "token",
    "tokenclass",
    "definition",
    "stategroup",
    "variables",
}
_CHILDREN = {
    "net": {*_OBJECTS, *_ANNOTATIONS, "finalmarkings"},
    "page": {*_OBJECTS, *_ANNOTATIONS, "finalmarkings", "net"},
    "place": {"initialMarking", "finalMarking", "capacity", "invariant"},
    "transition": {"delay", "orientation", "rate", "timed", "infiniteServer", "priority"}
    | {"readVariable", "writeVariable"},
    "arc": {"inscription", "type", "arctype", "arcpath", "tagged"},
}
_AT_MOST_ONCE = ("initialMarking", "inscription", "capacity", "type", "arctype")
_COLOURS = {"hlinitialMarking", "hlinscription", "condition", "declaration"}
# Yasper gives each node a type. Its others, such as XOR and store, have rules of their own.
_PLAIN_TYPES = {"place": "channel", "referencePlace": "channel", "transition": "and", "page": "subnet"}
# Other tools keep these in attributes.
_BEHAVIOUR_ATTRIBUTES = {
    "initialMarking",
    "marking",
    "tokens",
    "inscription",
    "weight",
    "capacity",
    "invariant",
}
_BEHAVIOUR_ATTRIBUTES |= {"multiplicity", "inhibitor", "reset", "priority", "urgent", "eft", "lft", "delay"}
_READ_ATTRIBUTES = {"place": ("initialMarking", "invariant"), "arc": ("inscription", "weight")}
_NO_EFFECT = {("priority", "0"), ("urgent", "false"), ("inhibitor", "false"), ("reset", "false")}


def check_vocabulary(element: Element, problems: Problems) -> None:
    known = _CHILDREN.get(element.tag, ())
    seen = set()
    for child in element.children:
        if child.tag in seen:
            problems.malformed(f"This <{element.tag}> has a second <{child.tag}>.", child.opening)
        elif child.tag in _AT_MOST_ONCE:
            seen.add(child.tag)
        if child.tag in known or child.tag in _ANYWHERE or _has_no_effect(child, element):
            continue
        if child.tag in _COLOURS or (child.tag == "type" and child.find("structure")):
            problems.refuse(COLOURED, child.opening, UNFOLD)
        elif child.tag == "type" and child.value:
            problems.refuse(f"<{element.tag}> elements of the type {quote(child.value)}", child.extent)
        else:
            feature = f"<{child.tag}> elements in <{element.tag}>"
            problems.refuse(feature, child.opening, "They may change how it behaves.")
    for attribute, value in element.attributes.items():
        is_read = attribute in _READ_ATTRIBUTES.get(element.tag, ())
        if attribute in _BEHAVIOUR_ATTRIBUTES and not is_read and (attribute, value) not in _NO_EFFECT:
            feature = f"'{attribute}' attributes of <{element.tag}>"
            problems.refuse(feature, element.span_of(attribute), "Save it as standard PNML.")
    if element.get("guard").strip() not in ("", "true"):
        problems.refuse("Guards on data (data Petri nets)", element.span_of("id"), "Remove the guards.")


def _has_no_effect(child: Element, parent: Element) -> bool:
    if child.tag == "type" and child.value.lower() == _PLAIN_TYPES.get(parent.tag):
        return not child.find("structure")
    # In an arc or a transition, an empty element can be a flag, such as <inhibitor/>.
    is_flag = parent.tag in ("arc", "transition") and child.tag not in (*_COLOURS, "type", "guard")
    return not (is_flag or child.children or child.attributes or child.text.strip())


def tool_specific(element: Element, tool: str) -> list[Element]:
    return [part for own in element.all("toolspecific") if own.get("tool") == tool for part in own.children]
