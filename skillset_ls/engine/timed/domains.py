"""Firing domains, as difference bound matrices in exact integers.

A domain bounds how long each enabled transition has yet to wait. Variable 0 is the present moment, and the
others are the transitions that have a clock. Entry [i][j] bounds `x_i - x_j`: `2c` stands for `<= c`, and
`2c - 1` for `< c`, so a smaller number is a tighter bound. Every matrix is as tight as it can be, so equal
domains have equal matrices.
"""

from collections.abc import Sequence

from skillset_ls.petri.net import Interval

Matrix = tuple[tuple[int, ...], ...]
Layout = tuple[int, ...]
"""For each clock after a firing: its variable before it, or `~transition` if it starts from zero."""

NOW = 0
"""The variable for the present moment. It also stands for a transition without a clock."""


class Domains:
    """Numbers the matrices that occur, and remembers the steps between them."""

    def __init__(self, intervals: Sequence[Interval]) -> None:
        self._intervals = intervals
        # No finite entry exceeds the largest static bound.
        self._never = 2 * max((max(i.low, i.high or 0) for i in intervals), default=0) + 2
        self._latest = [self._never if i.high is None else 2 * i.high - i.excludes_high for i in intervals]
        self._earliest = [-2 * i.low - i.excludes_low for i in intervals]
        self._matrices: list[Matrix] = []
        self._numbers: dict[Matrix, int] = {}
        self._rows: dict[tuple[int, ...], tuple[int, ...]] = {}
        self.leads: list[list[int]] = []
        """By domain and variable, the bound on (the next firing's time - its own): 0 if it can be first."""
        self._steps: dict[tuple[int, int, Layout], int] = {}
        self.empty = self._number(((0,),))

    def is_surely_first(self, domain: int, variable: int, clocks: Sequence[int]) -> bool:
        """True only if the transition can be the next to fire from *every* state of the class."""
        own = self._intervals[clocks[variable - 1]]
        if own.low == 0 and not own.excludes_low:
            return True
        # While it is not yet ready, its earliest time lies exactly this far before its latest.
        width = -self._never if own.high is None else own.high - own.low
        for other, transition in enumerate(clocks, 1):
            rival, bound = self._intervals[transition], self._matrices[domain][variable][other]
            if other == variable or rival.high is None or bound <= 0:
                continue
            may_tie = not (own.excludes_low or rival.excludes_high)
            if bound == self._never or (bound + 1) // 2 >= width + may_tie:
                return False
        return True

    def after(self, domain: int, variable: int, layout: Layout) -> int:
        key = (domain, variable, layout)
        found = self._steps.get(key)
        if found is None:
            found = self._steps[key] = self._number(self._successor(domain, variable, layout))
        return found

    def _successor(self, domain: int, fired: int, layout: Layout) -> Matrix:
        """Quadratic, since only paths through the fired transition can tighten a bound."""
        old, lead, never = self._matrices[domain], self.leads[domain], self._never
        lows = [lead[source] if source > 0 else self._earliest[~source] for source in layout]
        rows = [(0, *lows)]
        for own, source in enumerate(layout, 1):
            high = old[source][fired] if source > 0 else self._latest[~source]
            if high == never:
                row = [never] * (len(layout) + 1)
            else:
                row = [high, *[high + low + (high & low & 1) for low in lows]]
            if source > 0:
                before = old[source]
                for column, other in enumerate(layout, 1):
                    if other > 0 and before[other] < row[column]:
                        row[column] = before[other]
            row[own] = 0
            rows.append(tuple(row))
        return tuple(rows)

    def _number(self, matrix: Matrix) -> int:
        number = self._numbers.get(matrix)
        if number is None:
            # Rows recur far more often than matrices do, so sharing them saves most of the memory.
            matrix = tuple([self._rows.setdefault(row, row) for row in matrix])
            number = self._numbers[matrix] = len(self._matrices)
            self._matrices.append(matrix)
            lead = [min(column) for column in zip(*matrix[1:], strict=True)] or [0]
            lead[NOW] = 0
            self.leads.append(lead)
        return number
