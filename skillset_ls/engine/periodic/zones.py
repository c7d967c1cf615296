"""Zones over dates, each packed into one integer, so that a whole matrix is updated by a few operations.

The dates are the next release, now, when each task joined the queue, and the latest end of each running
segment. The field in row `a` and column `b` bounds `a - b` from above, and the matrix is kept closed.

Only bounds that can matter are kept, which is what makes one zone include many others. A later end is as good
as an earlier one unless the segment has a shortest duration, so such an end has no column. For a task on a
core only the earliest joining matters, so that date has no row. A task is never both queued and running, so
its two dates share a row. The fields that are not kept are zero.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from skillset_ls.engine.periodic.model import UNBOUNDED_PERIODS, TaskSet

Zone = int
RELEASE, NOW = 0, 1


class Bound(NamedTuple):
    """`date - other <= most`."""

    date: int
    other: int
    most: int


class Shape(NamedTuple):
    """Which fields of a zone are kept."""

    fields: int
    flags: int
    """The top bit of each, which no value uses. A subtraction leaves it set if it needed no borrow."""
    ones: int


class Update(NamedTuple):
    """Sets some dates from `NOW`, and changes the shape."""

    other_columns: int
    new_columns: int
    other_rows: int
    new_rows: int
    fields: int
    offsets: int


class Zones:
    def __init__(self, tasks: TaskSet) -> None:
        self._count = count = len(tasks.tasks)
        rows, columns = 2 + count, 2 + count * (2 if any(s.shortest for s in tasks.segments) else 1)
        self._bias = (UNBOUNDED_PERIODS + 4) * max(tasks.times())
        self._width = width = (8 * self._bias).bit_length() + 1
        self._row_width = width * columns
        self._field = (1 << width) - 1
        self._row_ones = sum(1 << width * column for column in range(columns))
        self._column_ones = sum(1 << self._row_width * row for row in range(rows))
        self._row, self._column = self._row_ones * self._field, self._column_ones * self._field
        ones = self._row_ones * self._column_ones
        self.flags = ones << width - 1
        """`((a | flags) - b) & flags == flags` says that `a` includes `b`."""
        self._row_flags = self._row_ones << width - 1
        self._lift = self._bias * ones + self.flags
        self._zero = self._bias * ones
        self.bytes_each = rows * self._row_width // 7 + 32

    def joining(self, task: int) -> int:
        return 2 + task

    def latest_end(self, task: int) -> int:
        return 2 + self._count + task

    def shape(self, rows: Iterable[int], columns: Iterable[int]) -> Shape:
        ones = sum(1 << self._width * date for date in columns) * sum(
            1 << self._row_at(date) for date in rows
        )
        return Shape(ones * self._field, ones << self._width - 1, ones)

    def origin(self, shape: Shape) -> Zone:
        """The zone in which all dates are equal."""
        return self._zero & shape.fields

    def most(self, zone: Zone, date: int, other: int) -> int:
        """The bound on `date - other`."""
        return (zone >> self._row_at(date) + self._width * other & self._field) - self._bias

    def constrained(self, zone: Zone, shape: Shape, bounds: Iterable[Bound]) -> Zone:
        """0 if nothing is left."""
        for date, other, most in bounds:
            row = zone >> self._row_at(other) & self._row
            if (row >> self._width * date & self._field) + most < self._bias:
                return 0
            zone = self._tightened(zone, shape.flags, date, row + most * (shape.ones & self._row))
        return zone

    def limits(self, shape: Shape, bounds: Iterable[Bound]) -> list[tuple[int, int]]:
        """Bounds on `NOW`, as `waited` takes them."""
        return [(self._row_at(other), most * (shape.ones & self._row)) for _, other, most in bounds]

    def waited(self, zone: Zone, shape: Shape, limits: Sequence[tuple[int, int]]) -> Zone:
        """Lets time pass, up to the next release and the limits. The zone comes with no row for `NOW`."""
        row_mask, flags, top = self._row, self._row_flags, self._width - 1
        row = zone & row_mask
        for at, slack in limits:
            excess = (row | flags) - (zone >> at & row_mask) - slack
            over = excess & flags
            row -= excess & over - (over >> top)
        row += self._bias - (row >> self._width & self._field) << self._width
        return self._tightened(zone | row << self._row_width, shape.flags, NOW, row)

    def update(self, shape: Shape, dates: Sequence[tuple[int, int]]) -> Update:
        """Each of `dates` comes with its distance from `NOW`. The result has the given shape."""
        kept = shape.ones & self._row
        columns = sum(1 << self._width * date for date, _ in dates) & kept
        rows = sum({1 << self._row_at(date) for date, _ in dates})
        offsets = sum(distance * self.postponement(shape, date) for date, distance in dates if distance)
        return Update(~(columns * self._column), columns, ~(rows * self._row), rows, shape.fields, offsets)

    def postponement(self, shape: Shape, date: int) -> int:
        """What to add to a zone to make a date one unit later."""
        at = self._width * date
        column = shape.ones & self._column << at if at < self._row_width else 0
        return (shape.ones & self._row << self._row_at(date)) - column

    def updated(self, zone: Zone, update: Update) -> Zone:
        other_columns, new_columns, other_rows, new_rows, fields, offsets = update
        if new_columns:
            zone = zone & other_columns | (zone >> self._width & self._column) * new_columns
        if new_rows:
            zone = zone & other_rows | (zone >> self._row_width & self._row) * new_rows
        return (zone & fields) + offsets

    def thresholds(self, times: Sequence[int]) -> int:
        """A time for each task, as `reaching` takes them."""
        return sum(time + self._bias << self._width * self.joining(task) for task, time in enumerate(times))

    def task_flags(self, tasks: Iterable[int]) -> int:
        return sum(1 << self._width * (self.joining(task) + 1) - 1 for task in tasks)

    def reaching(self, zone: Zone, thresholds: int) -> int:
        """The `task_flags` of the tasks that can have joined the queue that long ago."""
        return (zone >> self._row_width & self._row | self._row_flags) - thresholds

    def _row_at(self, date: int) -> int:
        return self._row_width * (date if date < 2 + self._count else date - self._count)

    def _tightened(self, zone: Zone, flags: int, date: int, row: int) -> Zone:
        """Closes the matrix, given new bounds on `date` less each other date."""
        through = (zone >> self._width * date & self._column) * self._row_ones + row * self._column_ones
        excess = zone + self._lift - through
        over = excess & flags
        return zone - (excess & over - (over >> self._width - 1))
