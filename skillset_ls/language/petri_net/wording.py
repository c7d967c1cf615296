"""How a net's verdicts are told."""

from typing import ClassVar

from skillset_ls.diagnostics.report import Fields, deadline_reports, names_in
from skillset_ls.diagnostics.wording import Wording, properties_that
from skillset_ls.text.english import counted, listed, quoted


class NetWording(Wording):
    verified = "no deadlock, bounded, and every transition can fire"
    questions: ClassVar = {
        "bounded": "whether it is bounded",
        "one_safe": "whether it is one-safe",
        "quasi_live": "transitions that never fire",
        "stuck_pages": "pages that can get stuck",
        "deadlines": "some deadlines",
        "classes": "the number of state classes",
        "edges": "the number of state classes",
    }

    def faults(self, fields: Fields) -> list[str]:
        flags = {
            "can deadlock": fields.get("deadlock") is True,
            "is unbounded": fields.get("bounded") is False,
            "has a transition that never fires": fields.get("quasi_live") is False,
        }
        faults = [phrase for phrase, holds in flags.items() if holds]
        if pages := names_in(fields.get("stuck_pages")):
            noun = "page" if len(pages) == 1 else "pages"
            faults.append(f"{noun} {listed(quoted(pages), noun='pages')} can get stuck")
        if missed := sum(each["met"] is False for each in deadline_reports(fields)):
            faults.append(f"misses {counted(missed, 'deadline')}")
        faults += properties_that(fields, False, "is violated", "are violated")
        if fields.get("quasi_live") is not None:
            faults += properties_that(fields, None, "is not checked", "are not checked")
        return faults

    def sizes(self, fields: Fields) -> list[str]:
        classes, edges = fields.get("classes"), fields.get("edges")
        if not (isinstance(classes, int) and isinstance(edges, int)):
            return []
        return [f"{classes:,} state {'class' if classes == 1 else 'classes'} and {counted(edges, 'edge')}"]

    def readings(self, fields: Fields) -> list[str]:
        ends = listed(quoted(dict.fromkeys(names_in(fields.get("ends_in")))), "or", noun="places")
        if fields.get("kind") == "plan":
            return [f"a plan that ends in {ends}" if ends else "a plan that has no end"]
        return [f"a workflow net that ends in {ends}"] if fields.get("kind") == "workflow" else []


WORDING = NetWording()
