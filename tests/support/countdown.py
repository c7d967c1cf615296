"""A budget that runs out after a number of calls, whatever the machine's speed."""

from skillset_ls.budget import Budget, LimitReached


class Countdown(Budget):
    def __init__(self, calls, limit="the countdown"):
        super().__init__()
        self.calls, self.limit = calls, limit

    def spend(self):
        self.calls -= 1
        if self.calls < 0:
            raise LimitReached(self.limit)
