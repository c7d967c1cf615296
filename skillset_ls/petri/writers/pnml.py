"""PNML, as a place/transition net of ISO/IEC 15909-2.

That net type has no priorities, so each is a `priority` in the net's `toolspecific` element, where
`higher` and `lower` list the ids of transitions.
"""

import re
from html import escape
from itertools import count

from skillset_ls.petri.net import PetriNet

_PLAIN_ID = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_pnml(net: PetriNet) -> str:
    nodes = [place.name for place in net.places] + [transition.name for transition in net.transitions]
    # Many tools show ids, so a name is its own id where it can be. Only made-up ids have a hyphen.
    ids = {name: name if _PLAIN_ID.fullmatch(name) else f"node-{n}" for n, name in enumerate(nodes)}
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">',
        '  <net id="net-0" type="http://www.pnml.org/version-2009/grammar/ptnet">',
        f"    {_label('name', net.name)}",
        '    <page id="page-0">',
    ]
    for name, tokens in net.places:
        marking = _label("initialMarking", str(tokens)) if tokens else ""
        lines.append(f'      <place id="{ids[name]}">{_label("name", name)}{marking}</place>')
    lines += [
        f'      <transition id="{ids[t.name]}">{_label("name", t.name)}</transition>' for t in net.transitions
    ]
    numbers = count()
    for t in net.transitions:
        lines += [_arc(next(numbers), ids[place], ids[t.name], weight) for place, weight in t.inputs]
        lines += [_arc(next(numbers), ids[t.name], ids[place], weight) for place, weight in t.outputs]
    lines.append("    </page>")
    if net.priorities:
        lines.append('    <toolspecific tool="skillset-ls" version="1">')
        for higher, lower in net.priorities:
            lines += [
                "      <priority>",
                f"        <higher>{' '.join(ids[name] for name in higher)}</higher>",
                f"        <lower>{' '.join(ids[name] for name in lower)}</lower>",
                "      </priority>",
            ]
        lines.append("    </toolspecific>")
    return "\n".join([*lines, "  </net>", "</pnml>", ""])


def _arc(number: int, source: str, target: str, weight: int) -> str:
    opening = f'      <arc id="arc-{number}" source="{source}" target="{target}"'
    return f"{opening}/>" if weight == 1 else f"{opening}>{_label('inscription', str(weight))}</arc>"


def _label(tag: str, text: str) -> str:
    content = escape(_NOT_XML.sub("\ufffd", text), quote=False).replace("\r", "&#13;")
    return f"<{tag}><text>{content}</text></{tag}>"
