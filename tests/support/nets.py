"""Reads and checks nets in this process, and writes small PNML texts."""

from skillset_ls.budget import Budget
from skillset_ls.registry import LANGUAGES


def analysed(text):
    return LANGUAGES["pnml" if text.lstrip().startswith("<") else "tina"].analyse(text)


def checked(text, seconds=30):
    *_, report = analysed(text).check(Budget(seconds))
    return report


def net_of(text):
    analysis = analysed(text)
    assert not analysis.findings
    (net,) = analysis.nets()
    return net


def told(findings, text):
    """Each finding's code, and the text under it."""
    return [(finding.code, finding.span.of(text)) for finding in findings]


def pnml(*parts, kind="http://www.pnml.org/version-2009/grammar/ptnet"):
    return "\n".join(["<pnml>", f'<net id="n" type="{kind}">', *parts, "</net>", "</pnml>", ""])


def label(tag, text, holder="text"):
    return f"<{tag}><{holder}>{text}</{holder}></{tag}>"


def place(id, tokens=0, more=""):
    return f'<place id="{id}">{label("initialMarking", tokens) if tokens else ""}{more}</place>'


def transition(id, more=""):
    return f'<transition id="{id}">{more}</transition>'


def arc(source, target, more=""):
    return f'<arc id="{source}-{target}" source="{source}" target="{target}">{more}</arc>'


def page(id, *parts):
    return "\n".join([f'<page id="{id}">', *parts, "</page>"])
