"""Draws a schedule as a Gantt chart in SVG: a row for each core, and one for each task's waits and dates.

The picture has no script and no style sheet. Text and rules are in `currentColor`, so a page that embeds it
can theme them, and each bar is a `<g class="bar" data-bar="INDEX">`, by its index in `Schedule.bars`.
What should stay in sight while the time axis scrolls is in `<g class="names">`.
"""

import math
import re
from collections.abc import Iterator
from html import escape

from skillset_ls.diagnostics.schedule import Bar, Milestone, Schedule, time_text

USUAL_WIDTH = 1000
_LEAST_PLOT_WIDTH, _TICK_GAP = 200, 56
_ROW, _TOP, _MARGIN = 30, 44, 16
_CHARACTER = 6.6
"""The width of an average character, since the picture cannot measure its text."""
_LONGEST_ROW_NAME = 32
_COLOURS = ("#8ec1ea", "#f5b971", "#93d3a2", "#d5aee4", "#f2e27b", "#86d6d6", "#f0a8b8", "#c9b79c", "#c3c9d1")
_INK, _ALARM, _GREY = "#1f2328", "#d1242f", _COLOURS[-1]
_BACKGROUND = 'class="background" fill="#fff"'
_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_VERBS = {"running": "runs", "blocked": "is blocked", "queued": "waits for a core"}


def gantt_svg(schedule: Schedule, width: float = USUAL_WIDTH, zoom: float = 1) -> str:
    """`zoom` stretches the time axis beyond `width`."""
    return "\n".join(_Chart(schedule, width, zoom).elements()) + "\n"


class _Chart:
    def __init__(self, schedule: Schedule, width: float, zoom: float) -> None:
        self._schedule = schedule
        items: list[Bar | Milestone] = [*schedule.bars, *schedule.milestones]
        tasks = sorted({item.task for item in items})
        self._colours = {task: _COLOURS[index % len(_COLOURS)] for index, task in enumerate(tasks)}
        # A platform can have far more cores than the run uses.
        self._cores = min(schedule.cores, max([len(tasks), *((bar.core or 0) + 1 for bar in schedule.bars)]))
        self._task_rows = {task: self._cores + index for index, task in enumerate(tasks)}
        times = [time for bar in schedule.bars for time in (bar.start, bar.end)]
        times += [*(milestone.time for milestone in schedule.milestones), *(schedule.overrun or ())]
        self._start = min(times, default=0)
        self._length = max(times, default=0) - self._start or 1
        longest = min(max(map(len, tasks), default=0), _LONGEST_ROW_NAME, int(width / _CHARACTER / 4))
        self._longest_name = max(longest, len("core 10"))
        self._left = _MARGIN + 32 + self._longest_name * _CHARACTER
        self._unzoomed_width = max(width, self._left + _LEAST_PLOT_WIDTH + _MARGIN)
        self._plot_width = (self._unzoomed_width - self._left - _MARGIN) * zoom
        self._bottom = self._top_of(self._cores + len(tasks))

    def elements(self) -> Iterator[str]:
        legend = list(self._legend_entries())
        width = round(self._left + self._plot_width + _MARGIN)
        height = max((top for _, top, _ in legend), default=self._bottom) + _ROW + 8
        title = self._schedule.title
        yield (
            f'<svg xmlns="http://www.w3.org/2000/svg" class="gantt" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" color="{_INK}">'
        )
        yield f"<title>{_escaped(title)}</title>"
        yield _box(0, 0, width, height, _BACKGROUND)
        yield from self._lanes()
        yield from self._axis()
        yield from self._overrun()
        yield from (self._bar(index, bar) for index, bar in enumerate(self._schedule.bars))
        yield from map(self._milestone, self._schedule.milestones)
        yield '<g class="names">'
        yield _box(0, 0, self._left - 6, self._bottom + 4, _BACKGROUND)
        # The first time is centred on the start of the axis.
        yield _box(0, self._bottom, self._left - 20, 24, _BACKGROUND)
        heading = _cut(title, int((self._unzoomed_width - _MARGIN) / _CHARACTER / 1.25))
        yield _text(_MARGIN, 24, heading, 'font-size="14" font-weight="bold"')
        yield from self._names()
        for x, top, (kind, words, is_cause) in legend:
            yield _shape(kind, x, top, 22, _GREY, is_cause) if kind in _VERBS else _arrow(kind, x + 16, top)
            yield _text(x + 28, top + 19, words)
        yield "</g></svg>"

    def _x(self, time: float) -> float:
        return self._left + (time - self._start) / self._length * self._plot_width

    def _top_of(self, row: int) -> int:
        """A gap parts the cores from the tasks."""
        return _TOP + row * _ROW + 12 * (row >= self._cores)

    def _names(self) -> Iterator[str]:
        for core in range(self._cores):
            yield _text(_MARGIN, self._top_of(core) + 19, f"core {core + 1}")
        for task, row in self._task_rows.items():
            top = self._top_of(row)
            yield _box(_MARGIN, top + 9, 12, 12, f'fill="{self._colours[task]}"')
            yield _text(_MARGIN + 17, top + 19, _cut(task, self._longest_name))
        yield _text(_MARGIN, self._bottom + 18, f"time ({self._schedule.unit})")

    def _lanes(self) -> Iterator[str]:
        for row in range(self._cores + len(self._task_rows)):
            shade = 'class="lane" fill="currentColor" fill-opacity="0.05"'
            yield _box(self._left, self._top_of(row) + 2, self._plot_width, _ROW - 4, shade)

    def _axis(self) -> Iterator[str]:
        most = self._plot_width / _TICK_GAP
        power = 10 ** math.floor(math.log10(self._length / most))
        step = next(power * factor for factor in (1, 2, 5, 10, 20) if self._length / (power * factor) <= most)
        for tick in range(math.ceil(self._start / step), math.floor((self._start + self._length) / step) + 1):
            x = self._x(tick * step)
            yield f'<path d="M{x:.1f} {_TOP}V{self._bottom + 4}" stroke="currentColor" stroke-opacity="0.2"/>'
            yield _text(x, self._bottom + 18, time_text(tick * step), 'text-anchor="middle"')

    def _overrun(self) -> Iterator[str]:
        if self._schedule.overrun:
            start, end = map(self._x, self._schedule.overrun)
            paint = f'class="overrun" fill="{_ALARM}" fill-opacity="0.14"'
            yield _box(start, _TOP - 4, end - start, self._bottom - _TOP + 4, paint)
            yield f'<path d="M{start:.1f} {_TOP - 4}V{self._bottom}" stroke="{_ALARM}" stroke-width="1.5"/>'

    def _bar(self, index: int, bar: Bar) -> str:
        top = self._top_of(self._task_rows[bar.task] if bar.core is None else bar.core)
        x, width = self._x(bar.start), max(self._x(bar.end) - self._x(bar.start), 1.5)
        times = f"from {time_text(bar.start)} to {time_text(bar.end)} {self._schedule.unit}"
        tip = f"{bar.task}: {bar.label} {bar.detail or _VERBS[bar.kind]}, {times}"
        label = _cut(bar.label if bar.kind == "running" else f"({bar.label})", int((width - 8) / _CHARACTER))
        ink = _INK if bar.kind == "running" else "currentColor"
        return (
            f'<g class="bar {bar.kind}" data-bar="{index}"><title>{_escaped(tip)}</title>'
            + _shape(bar.kind, x, top, width, self._colours[bar.task], bar.is_cause)
            + (_text(x + 4, top + 19, label, ink=ink) if label and bar.kind != "queued" else "")
            + "</g>"
        )

    def _milestone(self, milestone: Milestone) -> str:
        tip = f"{milestone.task}: {milestone.kind} at {time_text(milestone.time)} {self._schedule.unit}"
        arrow = _arrow(milestone.kind, self._x(milestone.time), self._top_of(self._task_rows[milestone.task]))
        return f'<g class="{milestone.kind}"><title>{_escaped(tip)}</title>{arrow}</g>'

    def _legend_entries(self) -> Iterator[tuple[float, int, tuple[str, str, bool]]]:
        """Each after its left and its top."""
        x, top = float(_MARGIN), self._bottom + 28
        bars, milestones = self._schedule.bars, self._schedule.milestones
        used = {bar.kind for bar in bars} | {milestone.kind for milestone in milestones}
        entries = [(kind, verb, False) for kind, verb in _VERBS.items() if kind in used]
        entries += [("running", "causes the delay", True)] * any(bar.is_cause for bar in bars)
        entries += [(kind, kind, False) for kind in ("release", "deadline") if kind in used]
        for kind, words, is_cause in entries:
            room = 42 + len(words) * _CHARACTER
            if x + room > self._unzoomed_width:
                x, top = _MARGIN, top + _ROW
            yield x, top, (kind, words, is_cause)
            x += room


def _shape(kind: str, x: float, top: float, width: float, colour: str, is_cause: bool) -> str:
    outline = (
        f'stroke="{_ALARM}" stroke-width="2"' if is_cause else 'stroke="currentColor" stroke-width="0.5"'
    )
    if kind == "queued":
        return _box(x, top + 11, width, 8, f'fill="{colour}" {outline}')
    faded = ' fill-opacity="0.25" stroke-dasharray="4 3"' * (kind == "blocked")
    return _box(x, top + 4, width, _ROW - 8, f'fill="{colour}" {outline}{faded}')


def _arrow(kind: str, x: float, top: float) -> str:
    """By custom, a release points up and a deadline down."""
    if kind == "release":
        return f'<path d="M{x:.1f} {top + 27}v-24m-4 6l4-6l4 6" fill="none" stroke="currentColor"/>'
    return f'<path d="M{x:.1f} {top + 3}v24m-4-6l4 6l4-6" fill="none" stroke="{_ALARM}" stroke-width="2"/>'


def _box(x: float, y: float, width: float, height: float, paint: str) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" {paint}/>'


def _text(x: float, y: float, words: str, attributes: str = "", ink: str = "currentColor") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" fill="{ink}" {attributes}>{_escaped(words)}</text>'


def _cut(words: str, most: int) -> str:
    """Empty if too little would be left to recognise."""
    return words if len(words) <= most else f"{words[: most - 1]}…" if most > 3 else ""


def _escaped(words: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", words))
