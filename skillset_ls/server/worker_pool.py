"""The server's worker processes."""

from collections.abc import Hashable

from skillset_ls.worker.client import Worker

MOST_IDLE = 2


class WorkerPool:
    """A worker keeps its last analysis, so the work on one document goes back to the same worker."""

    def __init__(self) -> None:
        self._idle: list[Worker] = []
        self._last_owners: dict[Worker, Hashable] = {}
        self.keep_spare()

    def keep_spare(self) -> None:
        """Starts a worker if none is idle, so that it has loaded the languages when it is needed."""
        if not self._idle:
            self._idle.append(Worker())
            self._last_owners[self._idle[0]] = None

    def take(self, owner: Hashable, favoured: Hashable) -> Worker:
        """If there is a choice, it leaves alone the worker that last served `favoured`."""
        self.keep_spare()
        last = self._last_owners
        worker = min(self._idle, key=lambda each: (last[each] is not owner, last[each] is favoured))
        self._idle.remove(worker)
        last[worker] = owner
        return worker

    def give_back(self, worker: Worker, *, was_interrupted: bool) -> None:
        """An interrupted worker has a new process, which knows nothing and is still starting."""
        if was_interrupted:
            self._last_owners[worker] = None
        self._idle.insert(len(self._idle) if was_interrupted else 0, worker)
        while len(self._idle) > MOST_IDLE:
            surplus = self._idle.pop()
            del self._last_owners[surplus]
            surplus.close()

    def close(self) -> None:
        for worker in list(self._last_owners):
            worker.close()
