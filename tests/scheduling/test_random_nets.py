"""Seeded nets, against the naive scheduler and against classical response-time analysis."""

import random
from fractions import Fraction

import pytest

from skillset_ls.budget import Budget
from skillset_ls.engine.scheduling.check import check_scheduled
from skillset_ls.engine.scheduling.runs import timed_steps
from skillset_ls.registry import LANGUAGES
from tests.support import scheduled_game as naive
from tests.support.task_sets import Task, task_net


def net_of(text):
    (net,) = LANGUAGES["tina"].analyse(text).nets()
    return net


def random_text(rng, is_fixed):
    """Every transition gives as many tokens as it takes, so the net is bounded."""
    places, names = [f"p{i}" for i in range(rng.randint(3, 6))], [f"t{i}" for i in range(rng.randint(3, 6))]
    lines = [f"pl {place} ({int(i < 2 or rng.random() < 0.3)})" for i, place in enumerate(places)]
    for i, name in enumerate(names):
        low = rng.choice([0, 0, 1, 2, 3])
        high = low if is_fixed else rng.choice([low, low + 1, low + 2, None])
        opening, closing = ("[" if high == low or rng.random() < 0.85 else "]"), rng.choice("]]]]][")
        interval = (
            f"{opening}{low},w["
            if high is None
            else f"{opening}{low},{high}{']' if high == low else closing}"
        )
        inputs = {places[i % len(places)], *rng.sample(places, rng.random() < 0.2)}
        extra = [rng.choice(places) + rng.choice(["?1", "?-1", "!1", "!-1"])] * (rng.random() < 0.3)
        outputs = rng.sample(places, len(inputs))
        lines.append(f"tr {name} {interval} {' '.join([*sorted(inputs), *extra, '->', *outputs])}")
    lines += (f"# @code {name} priority {rng.randint(1, 2)}" for name in names if rng.random() < 0.6)
    lines += [f"# @cores {rng.choice([1, 1, 2])}", "# @check never {} and {}".format(*rng.sample(places, 2))]
    lines += ["pr {} > {}".format(*rng.sample(names, 2))] * (rng.random() < 0.2)
    lines += ["# @deadline {} -> {} within 4".format(*rng.sample(names, 2))] * (rng.random() < 0.5)
    return "\n".join(lines)


def random_tasks(rng, is_fixed):
    def step():
        high = rng.randint(1, 2)
        return (high if is_fixed else rng.randint(0, high), high, *["bus"] * (rng.random() < 0.5))

    tasks = [
        Task(
            rng.choice([6, 12, 12]),
            rng.randint(1, 3),
            [step() for _ in range(rng.randint(1, 2))],
            rng.randint(3, 9),
        )
        for _ in range(rng.randint(2, 3))
    ]
    return task_net(tasks, rng.choice([1, 1, 2])) + "# @check never t0_at1 and t1_ready"


def compare(text, is_fixed):
    """Returns the verdicts, unless the naive search is too large."""
    net = net_of(text)
    graph = naive.explore(net, 1500, 1 if is_fixed or "tasks" in text else Fraction(1, 2))
    verdicts = check_scheduled(net, Budget())
    for index, deadline in verdicts.deadlines.items():
        if deadline.met is False:
            ages = [state.timers[index][0][0] for state in naive.replay(net, deadline.miss)]
            assert min(ages) > net.deadlines[index].within
    for trace in [*verdicts.dead_ends.values(), *(each.trace for each in verdicts.properties.values())]:
        naive.replay(net, timed_steps(net, trace))
    if graph is None:
        return None
    markings = [dict(marking) for marking in {state.marking for state in graph}]
    fired = {name for moves in graph.values() for name, _ in moves if name}
    first, _, second = net.properties[0].text.split()[1:]
    stuck = (s for s in graph if not naive.running(net, s) and not naive.firable(net, s))
    # With intervals, a run may need times that lie between the ticks.
    for seen, claimed in [
        (any(stuck), verdicts.deadlock),
        (any(max(marking.values()) > 1 for marking in markings), not verdicts.one_safe),
        (any(marking[first] and marking[second] for marking in markings), not verdicts.properties[0].holds),
        (len(fired), len(net.transitions) - len(verdicts.dead_transitions)),
        (len(markings), verdicts.states or len(markings)),
    ]:
        assert seen == claimed if is_fixed else seen <= claimed
    assert fired.isdisjoint(verdicts.dead_transitions)
    for index, deadline in verdicts.deadlines.items():
        worst = max((state.timers[index][0] or [0])[0] for state in graph)
        if deadline.worst is not None and not verdicts.time_stop:
            assert worst == deadline.worst if is_fixed else worst <= deadline.worst <= worst + 2
            assert deadline.met == (deadline.worst <= net.deadlines[index].within)
    return verdicts


@pytest.mark.parametrize("is_fixed", [True, False])
@pytest.mark.parametrize(("make", "count"), [(random_text, 25), (random_tasks, 6)])
def test_verdicts_are_those_of_the_naive_scheduler(make, count, is_fixed):
    found = [compare(make(random.Random(seed), is_fixed), is_fixed) for seed in range(count)]
    assert sum(verdicts is not None for verdicts in found) >= count // 2


def test_a_thousand_times_the_times_is_the_same_search():
    tasks = [Task(10, 3, [(1, 3, "bus")]), Task(15, 2, [(2, 3)]), Task(30, 1, [(1, 5), (2, 4, "bus")])]
    small, large = (check_scheduled(net_of(task_net(tasks, scale=scale)), Budget()) for scale in (1, 1000))
    assert (small.classes, small.edges) == (large.classes, large.edges) != (None, None)
    assert [each.worst * 1000 for each in small.deadlines.values()] == [
        e.worst for e in large.deadlines.values()
    ]


def test_simultaneous_releases_are_not_listed_in_every_order():
    verdicts = check_scheduled(net_of(task_net([Task(100, 10 - i, [(3, 3)]) for i in range(10)])), Budget())
    assert [each.worst for each in verdicts.deadlines.values()] == list(range(3, 33, 3))
    assert verdicts.classes < 250


def test_worst_delays_are_those_of_response_time_analysis():
    from response_time_analysis import fp, model

    outcomes = set()
    for seed in range(14):
        rng = random.Random(seed)
        periods = [rng.choice([10, 12, 15, 20, 30, 60]) for _ in range(rng.randint(2, 5))]
        costs = [rng.randint(1, max(1, period * 5 // 4 // len(periods))) for period in periods]
        if sum(Fraction(cost, period) for cost, period in zip(costs, periods, strict=True)) > 1:
            continue
        levels = rng.sample(range(1, 9), len(periods))
        rows = list(zip(periods, levels, costs, strict=True))
        theirs = [
            model.Task(
                model.Periodic(p), model.FullyPreemptive(model.WCET(c)), model.Deadline(p), model.Priority(n)
            )
            for p, n, c in rows
        ]
        bounds = [
            fp.rta(model.taskset(*theirs), t, model.IdealProcessor()).response_time_bound for t in theirs
        ]
        net = net_of(task_net([Task(p, n, [(rng.choice([c, 1]), c)]) for p, n, c in rows]))
        verdicts = check_scheduled(net, Budget())
        assert [each.worst for each in verdicts.deadlines.values()] == bounds, seed
        outcomes.update(each.met for each in verdicts.deadlines.values())
    assert outcomes == {True, False}
