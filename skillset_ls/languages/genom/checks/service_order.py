"""Finds the services whose `before` and `after` rules refuse every request.

`after Y` in X means that Y succeeds before X is requested. `before Y` means that X is requested before Y
succeeds. A service is possible if the rules of all that it waits for put those events in no circle.
"""

from collections.abc import Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.languages.genom.model import ALL_SERVICES, Component, Name, Service
from skillset_ls.languages.genom.rules import IMPOSSIBLE_SERVICE
from skillset_ls.text.english import listed
from skillset_ls.text.spans import Span

_MAX_NOTES = 10


class _Event(NamedTuple):
    service: str
    is_success: bool


class _Rule(NamedTuple):
    owner: str
    keyword: str
    other: str
    span: Span

    def __str__(self) -> str:
        other = "itself" if self.other == self.owner else f"'{self.other}'"
        return f"'{self.owner}' must come {self.keyword} {other}"


def check_service_order(component: Component) -> Iterator[Finding]:
    services = {service.name: service for service in component.services}
    waited_for = {
        name: _named(service.after, services) for name, service in services.items() if service.after
    }
    # A service that another one waits for is possible if that other one is.
    possible: set[str] = set()
    for name in reversed(waited_for):
        if name in possible:
            continue
        needed = _needed(name, waited_for)
        if circle := _circle(needed, services, waited_for):
            yield _finding(component, services[name], circle)
        else:
            possible |= needed.keys()


def _named(names: Sequence[Name], services: Mapping[str, Service]) -> dict[str, Span]:
    is_all = ALL_SERVICES not in services
    return {
        each: span
        for text, span in names
        for each in (services if is_all and text == ALL_SERVICES else [text])
    }


def _needed(name: str, waited_for: Mapping[str, Mapping[str, Span]]) -> dict[str, None]:
    """The service and all that it waits for. It stops at one that waits for itself."""
    needed = {name: None}
    for service in (pending := [name]):
        if service in waited_for.get(service, ()):
            return {service: None}
        pending += (more := [other for other in waited_for.get(service, ()) if other not in needed])
        needed |= dict.fromkeys(more)
    return needed


def _circle(
    needed: Mapping[str, None], services: Mapping[str, Service], waited_for: Mapping[str, Mapping[str, Span]]
) -> list[_Rule]:
    def success(name: str) -> _Event:
        """Only an activity is still running while later requests arrive."""
        return _Event(name, services[name].kind == "activity")

    earlier: dict[_Event, dict[_Event, _Rule | None]] = {}
    for name in needed:
        request = _Event(name, False)
        if success(name) != request:
            earlier.setdefault(success(name), {})[request] = None
        for other, span in waited_for.get(name, {}).items():
            earlier.setdefault(request, {})[success(other)] = _Rule(name, "after", other, span)
        for other, span in _named(services[name].before, services).items():
            if other in needed and other != name:
                earlier.setdefault(success(other), {})[request] = _Rule(name, "before", other, span)
    try:
        TopologicalSorter(earlier).prepare()
    except CycleError as error:
        return [rule for first, then in pairwise(error.args[1]) if (rule := earlier[then][first])][::-1]
    return []


def _finding(component: Component, service: Service, circle: list[_Rule]) -> Finding:
    own = [index for index, rule in enumerate(circle) if rule.owner == service.name]
    circle = [*circle[own[0] :], *circle[: own[0]]] if own else circle
    cause = listed(map(str, circle), most=5, noun="rules")
    cause = cause if own else f"it waits for '{circle[0].owner}', but {cause}"
    message = f"Every request for '{service.name}' is refused, since {cause}."
    return Finding(
        IMPOSSIBLE_SERVICE,
        f"{message} Remove {'one of these rules' if circle[1:] else 'that rule'}.",
        circle[0].span if own else service.after[0].span,
        tuple(Related(f"{rule}.", rule.span) for rule in circle[bool(own) : _MAX_NOTES]),
        subject=f"{component.name}.{service.name}",
    )
