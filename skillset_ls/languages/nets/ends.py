"""Where a net is meant to stop: as its author declares, or as its kind implies."""

import re

from skillset_ls.diagnostics.rules import UNKNOWN_NAME
from skillset_ls.languages.nets.draft import Draft, Node
from skillset_ls.languages.nets.problems import quote
from skillset_ls.languages.nets.tina.syntax import read_count, unbraced
from skillset_ls.text.spans import Span

_ENTRY = re.compile(r"#.*|(\{(?:[^{}\\]|\\.)*+\}|[^\s*{}#]+|\S)(?:\s*\*\s*([^\s#]+))?")


def read_marking(draft: Draft, text: str, offset: int) -> dict[Node, int]:
    """Reads `stowed spare*2 {two words}`, which starts at `offset`."""
    marking: dict[Node, int] = {}
    for entry in _ENTRY.finditer(text):
        if not entry[1]:
            break
        name, span = unbraced(entry[1]), Span(*entry.span(1)).shifted(offset)
        places = draft.places_called(name)
        if len(places) != 1:
            what = f"the name of {len(places)} places. Give the id of one" if places else "no place"
            draft.problems.error(
                UNKNOWN_NAME, f"The final marking names {quote(name)}, which is {what}.", span
            )
            continue
        places[0].mentions.append(span)
        at = Span(*entry.span(2)).shifted(offset)
        count = read_count(entry[2], at, "The number of tokens", draft.problems) if entry[2] else 1
        marking[places[0]] = marking.get(places[0], 0) + count
    return marking
