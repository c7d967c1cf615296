"""Task programs in Carnegie Mellon's Task Description Language."""

from skillset_ls.diagnostics.rules import rules_in
from skillset_ls.language.declaration import Language
from skillset_ls.languages.tdl import rules
from skillset_ls.languages.tdl.wording import WORDING

LANGUAGES = [
    Language(
        "tdl",
        (".tdl",),
        f"{__name__}.analysis:TdlAnalysis",
        rules_in(vars(rules)),
        WORDING,
        sample="Command c() {}",
    )
]
