"""How a net's verdicts are told."""

from typing import ClassVar

from skillset_ls.diagnostics.report import DeadlineReport, Fields, deadline_reports, names_in
from skillset_ls.diagnostics.schedule import time_text
from skillset_ls.diagnostics.wording import Wording, properties_that
from skillset_ls.text.english import counted, listed, quoted


class NetWording(Wording):
    verified = "no deadlock, bounded, and every transition can fire"
    member_verified = "met"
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

    def member_faults(self, fields: Fields, member: str) -> list[str]:
        """A member is a deadline, by its index."""
        return ["missed" for each in _deadlines(fields, member) if each["met"] is False]

    def figures(self, fields: Fields, member: str = "") -> list[str]:
        known = [each for each in _deadlines(fields, member) if each["worst"] is not None]
        delays = [f"{_worst(each)} of {each['within']}" for each in known]
        if member:
            return [f"worst delay {delay}" for delay in delays]
        named = (f"{delay} for '{each['to']}'" for each, delay in zip(known, delays, strict=True))
        met = sum(each["met"] is True for each in deadline_reports(fields))
        return [f"{counted(met, 'deadline')} met"] * bool(met) + [
            f"at worst {listed(named, most=12)}"
        ] * bool(known)

    def readings(self, fields: Fields) -> list[str]:
        ends = listed(quoted(dict.fromkeys(names_in(fields.get("ends_in")))), "or", noun="places")
        if fields.get("kind") == "plan":
            return [f"a plan that ends in {ends}" if ends else "a plan with no 'goal' or 'fail' place"]
        return [f"a workflow net that ends in {ends}"] if fields.get("kind") == "workflow" else []


def _deadlines(fields: Fields, member: str) -> list[DeadlineReport]:
    return [each for index, each in enumerate(deadline_reports(fields)) if member in ("", str(index))]


def _worst(deadline: DeadlineReport) -> str:
    most = time_text(deadline["worst"] or 0)
    return (
        f"between {time_text(deadline['worst_at_least'])} and {most}"
        if "worst_at_least" in deadline
        else most
    )


WORDING = NetWording()
