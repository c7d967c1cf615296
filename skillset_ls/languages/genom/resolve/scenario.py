"""Reads the `@platform`, `@run`, `@wcet` and `@delay` comments."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import BAD_DIRECTIVE
from skillset_ls.languages.genom.model import Activity, Component, Name, Scenario, Setting, Time
from skillset_ls.languages.genom.options import CORES, POLICY
from skillset_ls.languages.genom.resolve.blocks import Unit
from skillset_ls.languages.genom.resolve.constants import MICROSECONDS, decimal
from skillset_ls.languages.genom.resolve.context import Context
from skillset_ls.languages.genom.resolve.symbols import Declaration
from skillset_ls.languages.genom.rules import BAD_SCENARIO
from skillset_ls.syntax.spelling import is_slip_of
from skillset_ls.text.english import listed, quote, quoted, with_article
from skillset_ls.text.spans import Span

EXAMPLES = {
    "@platform": "@platform cores=4 policy=edf",
    "@run": "@run component.activity, component.other",
    "@wcet": "@wcet component.activity.state 18..20 ms",
    "@delay": "@delay component.task 10 ms",
}
SETTINGS = {"cores": (), "policy": POLICY.choices, "durations": ("exact",)}

_DIRECTIVE = re.compile(
    r"(?:^(?://+|/\*)!?|(?<=[\r\n]))[ \t*]*(@[A-Za-z]+)(?![\w@-])((?:(?!//|/\*|\*/)[^\r\n])*)"
)
_SETTING = re.compile(r"([^\s,=]+)(?:\s*=\s*([^\s,]*))?")
_ITEM = re.compile(r"[^\s,]+")
_NUMBER = r"(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,9})?"
_UNIT = r"ms|us|s"
_TIMES = re.compile(
    rf"(?:(?P<low>{_NUMBER})\s*(?:(?P<low_unit>{_UNIT})\s*)?\.\.\s*)?(?P<high>{_NUMBER})\s*(?P<unit>{_UNIT})?"
)


def directives(comment: Span, text: str) -> Iterator[tuple[Name, Name]]:
    """Each `@word` that begins a line of a comment, and the rest of that line up to any further comment."""
    for match in _DIRECTIVE.finditer(comment.of(text)):
        whole = Name("", comment)
        yield _part(whole, match, 1), _part(whole, match, 2)


def _part(whole: Name, match: re.Match[str], group: int = 0) -> Name:
    text = match[group].strip()
    start = whole.span.start + match.start(group) + match[group].find(text)
    return Name(text, Span(start, start + len(text), whole.span.file))


class ScenarioReader:
    def __init__(
        self,
        context: Context,
        components: Sequence[Component],
        units: Mapping[str, Unit],
        states: Mapping[Activity, Mapping[str, Declaration]],
    ) -> None:
        self._context, self._units, self._states = context, units, states
        self._components = {component.name: component for component in components}
        self._scenario = Scenario()

    def read(self, comments: Sequence[Span], text: str) -> Scenario:
        """What the document itself says overrides its includes, and a later include an earlier one."""
        readers = {"@platform": self._platform, "@run": self._run, "@wcet": self._wcet, "@delay": self._delay}
        for comment in sorted(dict.fromkeys(comments), key=lambda span: span.file is None):
            for marker, rest in directives(comment, text):
                if marker.text not in readers:
                    self._check_spelling(marker)
                elif rest.text:
                    readers[marker.text](marker, rest)
                else:
                    self._malformed(marker, f"'{marker.text}' has nothing after it.", marker.span)
        return self._scenario

    def _check_spelling(self, marker: Name) -> None:
        """A directive that is passed over would change the verdicts unseen."""
        for known in EXAMPLES:
            if marker.text.lower() == known or is_slip_of(marker.text, known):
                message = f"'{marker.text}' has no effect. Did you mean '{known}'?"
                finding = Finding(BAD_DIRECTIVE, message, marker.span, subject=marker.text, suggestion=known)
                self._context.findings.append(finding)

    def _platform(self, marker: Name, rest: Name) -> None:
        self._scenario.platform_span = Span(marker.span.start, rest.span.end, rest.span.file)
        for match in _SETTING.finditer(rest.text):
            key = _part(rest, match, 1)
            if key.text not in SETTINGS:
                known = listed(quoted(SETTINGS))
                self._error(f"'@platform' has no setting {quote(key.text)}. It has {known}.", key.span)
                if not match[2]:
                    return  # The rest is likely to be a remark.
                continue
            if not match[2]:
                self._malformed(marker, f"'{key.text}' needs '=' and a value.", key.span)
                continue
            value, choices = _part(rest, match, 2), SETTINGS[key.text]
            is_count = re.fullmatch(r"[0-9]{1,9}", value.text) and 1 <= int(value.text) <= CORES.most
            if value.text in choices or (is_count and not choices):
                earlier = self._scenario.platform.get(key.text)
                if earlier and earlier.value != value.text:
                    self._check_repeat(key.text, earlier.span, value.span)
                self._scenario.platform[key.text] = Setting(*value)
            else:
                expected = listed(quoted(choices), "or") or f"a whole number from 1 to {CORES.most}"
                self._error(f"'{key.text}' must be {expected}, not {quote(value.text)}.", value.span)

    def _run(self, marker: Name, rest: Name) -> None:
        if rest.text.endswith(","):
            comma = Span(rest.span.end - 1, rest.span.end, rest.span.file)
            self._error(
                "A list ends with its line. Remove this comma, and begin the next line with '@run'.", comma
            )
        for match in _ITEM.finditer(rest.text):
            item = _part(rest, match)
            if not (names := self._names(marker, item, 2)):
                return  # The rest is likely to be a remark.
            if activity := self._activity(*names, prefers_service=True):
                # A permanent activity runs whether it is named or not.
                self._scenario.runs |= {} if activity.is_permanent else {activity: item.span}

    def _wcet(self, marker: Name, rest: Name) -> None:
        item, time = _first_word(rest)
        names = self._names(marker, item, 3)
        if not names or not (activity := self._activity(names[0], names[1], state=names[2].text)):
            return
        written, states = names[2], self._states[activity]
        if written.text not in states:
            named = [state for state, codel in activity.states.items() if codel.function == written.text]
            advice = f"Name the codel by its state, '{named[0]}'." if named else ""
            message = f"'{activity.full_name}' has no state {quote(written.text)}."
            self._context.unknown(message, written, () if named else states, advice)
            return
        self._context.mention(written, states[written.text])
        if times := self._times(marker, item, time):
            if (earlier := self._scenario.wcets.get((activity, written.text))) and earlier[:2] != times:
                self._check_repeat(item.text, earlier[2], time.span)
            self._scenario.wcets[activity, written.text] = (*times, time.span)

    def _delay(self, marker: Name, rest: Name) -> None:
        item, time = _first_word(rest)
        names = self._names(marker, item, 2)
        if not names or not (component := self._component(names[0])):
            return
        declared = self._units[component.name].tasks
        if (task := next((each for each in component.tasks if each.name == names[1].text), None)) is None:
            self._context.unknown(
                f"'{component.name}' has no task {quote(names[1].text)}.", names[1], declared
            )
            return
        self._context.mention(names[1], declared[task.name])
        times = self._times(marker, item, time)
        if times and times[0] is not None:
            self._malformed(marker, "A delay is one time, not a range.", time.span)
        elif times:
            if (earlier := self._scenario.delays.get(task)) and earlier.microseconds != times[1]:
                self._check_repeat(item.text, earlier.span, time.span)
            self._scenario.delays[task] = Time(times[1], time.span)

    def _names(self, marker: Name, item: Name, count: int) -> list[Name]:
        names = [_part(item, match) for match in re.finditer(r"[^.]+", item.text)]
        if len(names) == count == item.text.count(".") + 1:
            return names
        self._malformed(marker, f"{quote(item.text)} is not {count} names with dots between them.", item.span)
        return []

    def _component(self, name: Name) -> Component | None:
        if component := self._components.get(name.text):
            self._context.mention(name, self._context.root.names[name.text])
        else:
            advice = "A missing include may declare it." if self._context.is_open else "Include its file."
            self._context.unknown(
                f"There is no component {quote(name.text)}.", name, self._components, advice
            )
        return component

    def _activity(
        self, owner: Name, name: Name, *, prefers_service: bool = False, state: str = ""
    ) -> Activity | None:
        """A task and a service may share a name. The one that has the state is meant, or else the task."""
        if (component := self._component(owner)) is None:
            return None
        unit = self._units[component.name]
        found = [activity for activity in component.activities if activity.name == name.text]
        if found:
            activity = (
                found[-1] if prefers_service else next((a for a in found if state in a.states), found[0])
            )
            self._context.mention(name, (unit.tasks if activity.is_permanent else unit.services)[name.text])
            return activity
        message = f"'{component.name}' has no activity {quote(name.text)}."
        names = [activity.name for activity in component.activities]
        if other := unit.services.get(name.text) or unit.tasks.get(name.text):
            why = "with no codels" if other.category == "task" else "which the control task runs"
            self._context.unknown(message, name, (), f"That is {with_article(other.category)}, {why}.")
        else:
            self._context.unknown(message, name, names, f"It has {listed(quoted(names), most=8) or 'none'}.")
        return None

    def _times(self, marker: Name, item: Name, time: Name) -> tuple[Fraction | None, Fraction] | None:
        """The lower end if it is a range, and the upper. As in a component, no unit means seconds."""
        match = _TIMES.fullmatch(time.text)
        high, low = (decimal(match[end]) if match and match[end] else None for end in ("high", "low"))
        if not match or high is None or (match["low"] and low is None):
            found = f"{quote(time.text)} is not a time." if time.text else f"{quote(item.text)} needs a time."
            self._malformed(marker, found, (time if time.text else item).span)
            return None
        unit = match["unit"] or "s"
        high *= MICROSECONDS[unit]
        if low is not None and (low := low * MICROSECONDS[match["low_unit"] or unit]) > high:
            self._error("The shortest duration is above the longest. Swap them.", time.span)
            return None
        return low, high

    def _check_repeat(self, what: str, earlier: Span, span: Span) -> None:
        if earlier.file == span.file:
            related = Related("The other value is here.", earlier)
            self._error(f"{quote(what)} is given two values. Keep one.", span, related)

    def _malformed(self, marker: Name, message: str, span: Span) -> None:
        self._error(f"{message} Write it as '{EXAMPLES[marker.text]}'.", span)

    def _error(self, message: str, span: Span, *related: Related) -> None:
        self._context.findings.append(Finding(BAD_SCENARIO, message, span, related, subject=message))


def _first_word(rest: Name) -> tuple[Name, Name]:
    match = re.fullmatch(r"(\S+)(.*)", rest.text, re.DOTALL)
    assert match
    return _part(rest, match, 1), _part(rest, match, 2)
