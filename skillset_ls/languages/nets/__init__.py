"""Petri nets as documents: PNML and Tina files."""

from skillset_ls.diagnostics.options import FileTable
from skillset_ls.diagnostics.rules import rules_in
from skillset_ls.language.declaration import Language, SharedSuffix
from skillset_ls.language.petri_net import rules
from skillset_ls.language.petri_net.tune_flags import TUNE_FLAGS
from skillset_ls.language.petri_net.wording import WORDING
from skillset_ls.languages.nets.sniffing import is_pnml, is_tina

FINAL = FileTable("final", '"nets/dock.pnml" = ["docked spare*2"]')
END = FileTable("end", '"plans/*.pnml" = ["loadNext.exec"]')

_MAX_BYTES = 16 * 2**20
_XML = SharedSuffix(".xml", is_pnml, "This is no Petri net in PNML: its first element is not <pnml>.")
_NET = SharedSuffix(
    ".net", is_tina, "This is no Petri net in Tina's format: no line declares a 'tr' or a 'pl'."
)
_UNREAD_FORMATS = {
    suffix: f"{name} is not read. Save the net as PNML or as Tina's .net to check it."
    for suffix, name in {
        ".tpn": "The .tpn format of Tina and Woflan",
        ".pnpro": "GreatSPN's project format",
        ".cpn": "The format of CPN Tools",
        ".lola": "LoLA's format",
        ".ll_net": "PEP's format",
        ".andl": "The ANDL format",
        ".apnn": "The APNN format",
    }.items()
}

LANGUAGES = [
    Language(
        name,
        suffixes,
        f"{__name__}.analysis:{analysis}",
        rules_in(vars(rules)),
        WORDING,
        shared_suffix=shared,
        unread_formats=_UNREAD_FORMATS,
        max_bytes=_MAX_BYTES,
        file_tables=(FINAL, END),
        tune_flags=TUNE_FLAGS,
    )
    for name, suffixes, analysis, shared in [
        ("pnml", (".pnml", ".tapn"), "PnmlAnalysis", _XML),
        ("tina", (".ndr",), "TinaAnalysis", _NET),
    ]
]
