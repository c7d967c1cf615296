"""Robot systems in RSSL, the Robotic System Specification Language of Figat and Zieliński."""

from typing import ClassVar

from skillset_ls.diagnostics.report import Fields, names_in
from skillset_ls.diagnostics.rules import rules_in
from skillset_ls.diagnostics.wording import Wording
from skillset_ls.language.declaration import Language
from skillset_ls.languages.rssl import rules
from skillset_ls.text.english import listed


class RsslWording(Wording):
    verified = "no subsystem can get stuck"
    member_verified = "never gets stuck"
    questions: ClassVar = {
        "stuck_subsystems": "subsystems that can get stuck",
        "bounded": "whether it is bounded",
        "one_safe": "whether it is one-safe",
        "quasi_live": "transitions that never fire",
    }

    def faults(self, fields: Fields) -> list[str]:
        stuck = names_in(fields.get("stuck_subsystems"))
        return [f"{listed(stuck, noun='subsystems')} can get stuck"] if stuck else []

    def member_faults(self, fields: Fields, member: str) -> list[str]:
        return ["can get stuck"] if member in names_in(fields.get("stuck_subsystems")) else []


WORDING = RsslWording()
LANGUAGES = [
    Language(
        "rssl",
        (".rssl",),
        f"{__name__}.analysis:RsslAnalysis",
        rules_in(vars(rules)),
        WORDING,
        sample="ROBOTIC_SYSTEM s ROBOT_SYSTEM r AGENT a END_AGENT END_ROBOT_SYSTEM END_ROBOTIC_SYSTEM",
    )
]
