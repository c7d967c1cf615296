"""How a task's verdicts are told."""

from typing import ClassVar

from skillset_ls.diagnostics.report import Fields
from skillset_ls.diagnostics.wording import Wording


class TaskWording(Wording):
    verified = "can always complete"
    questions: ClassVar = {
        "terminable": "whether it can always complete",
        "can_get_stuck": "whether it can get stuck",
    }

    def faults(self, fields: Fields) -> list[str]:
        if fields.get("can_get_stuck"):
            return ["can get stuck"]
        if fields.get("live") is not False:
            return []
        return ["has a spawn that never runs" if fields.get("terminable") else "may never complete"]

    def vacuous(self, fields: Fields) -> str | None:
        runs_for_ever = fields.get("live") and not fields.get("terminable")
        return "can run for ever, and never gets stuck" if runs_for_ever else None


WORDING = TaskWording()
