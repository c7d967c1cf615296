"""Tells Petri Net Plans, which robots run with the PNP executor, from other nets."""

from collections.abc import Iterable

from skillset_ls.languages.nets.draft import Comment, Draft
from skillset_ls.languages.nets.pnml.xml import Element


def names_jarp(comments: Iterable[Comment]) -> bool:
    return any(comment.body.strip().lower().startswith("generator: jarp") for comment in comments)


def is_plan(draft: Draft, elements: Iterable[Element]) -> bool:
    """It was drawn in Jarp, or has an action: a place `ACTION.exec` and a transition `ACTION.start`."""
    if any(own.get("tool").upper() == "JARP" for element in elements for own in element.all("toolspecific")):
        return True
    words = {(node.is_place, word) for node in draft.nodes for word in node.label.replace("[", " ").split()}
    running = (word.removesuffix(".exec") for is_place, word in words if is_place and word.endswith(".exec"))
    return any((False, f"{action}.start") in words for action in running)
