"""Skillsets in ONERA's Robot Language."""

from skillset_ls.diagnostics.rules import rules_in
from skillset_ls.language.declaration import Language
from skillset_ls.languages.skillset import rules
from skillset_ls.languages.skillset.options import SEMANTICS
from skillset_ls.languages.skillset.sniffing import is_ragel
from skillset_ls.languages.skillset.wording import WORDING

LANGUAGES = [
    Language(
        "skillset",
        (".rl",),
        f"{__name__}.analysis:SkillsetAnalysis",
        rules_in(vars(rules)),
        WORDING,
        options=[SEMANTICS],
        is_foreign=is_ragel,
        sample="skillset s { skill s { success s {} } }",
    )
]
