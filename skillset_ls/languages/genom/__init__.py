"""Robot components in the specification language of GenoM3."""

import re

from skillset_ls.diagnostics.rules import rules_in
from skillset_ls.language.declaration import Language
from skillset_ls.language.tuning import TuneFlag
from skillset_ls.languages.genom import rules
from skillset_ls.languages.genom.options import CORES, INCLUDE, POLICY
from skillset_ls.languages.genom.wording import GenomWording

_DECLARATION = re.compile(
    r"\b(?:component|interface|module)\s+\w+\s*(?:[{;]|/[/*])|#\s*include.{0,300}\.(?:gen|idl)\b"
)


def _is_foreign(text: str) -> bool:
    """`locale.gen` and `Makefile.gen` have the suffix too."""
    return not _DECLARATION.search(text)


LANGUAGES = [
    Language(
        "genom",
        (".gen",),
        f"{__name__}.analysis:GenomAnalysis",
        rules_in(vars(rules)),
        GenomWording(),
        options=[INCLUDE, CORES, POLICY],
        tune_flags=[
            TuneFlag("cores", "find the least cores on which each task of a .gen file meets its period")
        ],
        is_foreign=_is_foreign,
        sample="component c { task t { period 1 s; codel<start> f() yield pause::start wcet 1 ms; }; };",
    )
]
