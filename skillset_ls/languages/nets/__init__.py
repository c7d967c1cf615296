"""Petri nets as documents: PNML and Tina files."""

from skillset_ls.diagnostics.rules import rules_in
from skillset_ls.language.declaration import Language, SharedSuffix
from skillset_ls.language.petri_net import rules
from skillset_ls.language.petri_net.wording import WORDING
from skillset_ls.languages.nets.sniffing import is_pnml, is_tina

_MAX_BYTES = 16 * 2**20
_XML = SharedSuffix(".xml", is_pnml, "This is no Petri net in PNML: its first element is not <pnml>.")
_NET = SharedSuffix(
    ".net", is_tina, "This is no Petri net in Tina's format: no line declares a 'tr' or a 'pl'."
)

LANGUAGES = [
    Language(
        name,
        suffixes,
        f"{__name__}.analysis:{analysis}",
        rules_in(vars(rules)),
        WORDING,
        shared_suffix=shared,
        max_bytes=_MAX_BYTES,
    )
    for name, suffixes, analysis, shared in [
        ("pnml", (".pnml",), "PnmlAnalysis", _XML),
        ("tina", (), "TinaAnalysis", _NET),
    ]
]
