"""The worst that a search has seen of each task, with the path that shows it."""

from skillset_ls.engine.periodic.graph import Graph, Node, Path
from skillset_ls.engine.periodic.model import UNBOUNDED_PERIODS
from skillset_ls.engine.periodic.zones import NOW, Zone


class Records:
    def __init__(self, graph: Graph) -> None:
        self._zones = graph.zones
        self._periods = [task.period for task in graph.tasks.tasks]
        self.longest = [0] * len(self._periods)
        self.starved: set[int] = set()
        self._news: dict[tuple[int, bool], Path] = {}
        self._refresh()

    def note(self, node: Node, zone: Zone, path: Path) -> bool:
        """Whether a zone in which time has passed sets a record."""
        zones, timing = self._zones, node.timing
        longer = zones.reaching(zone, self._longer) & timing.measured
        starved = timing.queued and zones.reaching(zone, self._starving) & timing.queued & self._fed
        if not (longer or starved):
            return False
        for task in range(len(self._periods)):
            flag = zones.task_flags([task])
            if longer & flag:
                self.longest[task] = zones.most(zone, NOW, zones.joining(task))
                self._news[task, False] = path
            if starved & flag:
                self.starved.add(task)
                self._news[task, True] = path
        self._refresh()
        return True

    @property
    def unbounded(self) -> int:
        """A bit for each task whose response time is taken to have no bound."""
        pairs = enumerate(zip(self.longest, self._periods, strict=True))
        return sum(1 << task for task, (longest, period) in pairs if longest > UNBOUNDED_PERIODS * period)

    def take_news(self) -> list[tuple[int, bool, Path]]:
        """Each record since the last call: its task, whether that starves, and the path that shows it."""
        news, self._news = self._news, {}
        return [(*key, path) for key, path in news.items()]

    def _refresh(self) -> None:
        zones = self._zones
        self._longer = zones.thresholds([time + 1 for time in self.longest])
        self._starving = zones.thresholds(self._periods)
        self._fed = zones.task_flags(t for t in range(len(self._periods)) if t not in self.starved)
