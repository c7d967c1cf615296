"""The periodic engine against the grid search, on random task sets."""

from dataclasses import replace
from functools import cache
from random import Random

from skillset_ls.budget import Budget
from skillset_ls.engine.periodic import check, loops, search
from skillset_ls.engine.periodic.backlog import backlog_of
from skillset_ls.engine.periodic.bounds import proved_bounds
from skillset_ls.engine.periodic.graph import edges_of
from skillset_ls.engine.periodic.model import Activity, Segment, Task, TaskSet
from tests.support.grid_search import UNBOUNDED, grid_search, replayed
from tests.support.random_task_sets import random_task_set


@cache
def samples():
    both = ((tasks, grid_search(tasks, 1500)) for tasks in map(random_task_set, range(170)))
    return [(tasks, found) for tasks, found in both if found]


def finished(tasks, **keywords):
    timing = check.TimingCheck(tasks, Budget(3600), **keywords)
    for _ in timing.run():
        pass
    return timing


def assert_runs_show_it(tasks, timing):
    for task, response in enumerate(timing.responses()):
        if run := timing.worst_run(task):
            jobs = [state[2][task] for state in replayed(tasks, run)]
            if response.starves:
                assert any((job.status, job.age) == ("queued", response.period) for job in jobs), tasks
            elif response.is_unbounded:
                assert any(job.age > 10 * response.period for job in jobs), tasks
            else:
                assert any(job.age == response.shown for job in jobs), tasks
        else:
            assert not response.shown


def test_the_answers_are_those_of_the_grid_and_a_run_shows_each():
    kinds = set()
    for tasks, found in samples():
        timing = finished(tasks)
        responses = timing.responses()
        assert [each.starves for each in responses] == [t in found.starved for t in range(len(responses))]
        if not found.starved:
            assert all(each.is_exact for each in responses), tasks
            assert [UNBOUNDED if each.is_unbounded else each.shown for each in responses] == found.longest
        assert_runs_show_it(tasks, timing)
        kinds |= {(tasks.policy, "starved" if found.starved else each.is_late) for each in responses}
    assert len(kinds) == 12


def test_the_bounds_hold_the_answer_whenever_the_check_is_stopped(monkeypatch):
    monkeypatch.setattr(check, "_HEAD_START", -(10**9))  # So the probes do all the work.
    tight = bounded = 0
    for tasks, found in samples():
        timing = check.TimingCheck(tasks, Budget(3600))
        next((True for _ in timing.run() if timing.effort > 900), None)
        assert_runs_show_it(tasks, timing)
        for task, (response, longest) in enumerate(zip(timing.responses(), found.longest, strict=True)):
            assert response.starves in (None, task in found.starved), tasks
            if longest == UNBOUNDED:
                assert response.proved is None or response.proved > 10 * response.period, tasks
            else:
                assert response.shown <= longest, tasks
                assert response.proved is None or longest <= response.proved, tasks
            tight += response.shown == longest
            bounded += response.proved is not None
    count = sum(len(tasks.tasks) for tasks, _ in samples())
    assert min(tight, bounded) > 0.8 * count


def test_a_backlog_bounds_the_wait_of_a_starved_task_by_no_less_than_its_period():
    tried = 0
    for tasks, found in samples():
        for task in found.starved:
            assert proved_bounds(tasks, Budget())[task].wait >= tasks.tasks[task].period
            if backlog := backlog_of(tasks, task):
                tried += 1
                assert finished(backlog).responses()[task].shown >= tasks.tasks[task].period, tasks
    assert tried > 3


def test_deadlines_alone_get_the_same_verdicts():
    for tasks, found in samples():
        if not found.starved:
            responses = finished(tasks, deadlines_of=2 ** len(tasks.tasks) - 1).responses()
            for response, longest in zip(responses, found.longest, strict=True):
                is_late = longest == UNBOUNDED or longest > response.period
                assert (response.is_late, response.is_on_time) == (is_late, not is_late), tasks


def test_merging_the_rounds_of_a_loop_changes_no_answer(monkeypatch):
    monkeypatch.setattr(loops, "_MOST_ROUNDS", 1)
    merged_count = 0
    for seed, (tasks, _) in enumerate(samples()):
        segments, random = list(tasks.segments), Random(seed)
        own = tasks.segments_of(tasks.tasks[0].activities[0]) or [0]
        last = random.choice(own)
        segments[last] = replace(segments[last], continues=(*segments[last].continues, own[0]))
        tasks = replace(tasks, segments=tuple(segments))
        if (merged := loops.with_loops_merged(tasks)) != tasks and (found := grid_search(tasks, 1500)):
            merged_count += 1
            responses = finished(merged).responses()
            assert {task for task, each in enumerate(responses) if each.starves} == set(found.starved), tasks
            longest = [UNBOUNDED if each.is_unbounded else each.shown for each in responses]
            assert found.starved or longest == found.longest, tasks
    assert merged_count > 10


def test_a_wcet_in_microseconds_costs_about_as_much():
    segments = tuple(Segment(0, time, (), (index,)) for index, time in enumerate((3000, 4000, 2000, 5000)))
    tasks = tuple(Task(p, 0, (Activity((i,)),)) for i, p in enumerate((10_000, 20_000, 10_000, 40_000)))
    coarse = TaskSet(tasks, segments, frozenset({(0, 1), (1, 2), (2, 3)}), 2, "edf")
    fine = replace(coarse, segments=(replace(segments[0], longest=2999), *segments[1:]))
    assert 0 < finished(fine).effort < 1.5 * finished(coarse).effort


def test_a_path_is_not_walked_for_each_round_of_a_loop(monkeypatch):
    walked = []
    for module in check, search:
        monkeypatch.setattr(module, "edges_of", lambda path: walked.append(path) or edges_of(path))
    tasks = TaskSet((Task(30, 0, (Activity((0,)),)),), (Segment(1, 1, (0,), (0,)),), frozenset(), 1, "edf")
    timing = finished(tasks)
    assert timing.responses()[0].is_unbounded
    assert timing.worst_run(0).end > 300
    assert len(walked) == 1


def test_each_of_many_tasks_soon_has_a_run():
    segments = tuple(Segment(0, 2 + index, (), (index,)) for index in range(16))
    tasks = tuple(Task(100 << index % 3, 0, (Activity((index,)),)) for index in range(16))
    ring = frozenset((index, (index + 1) % 16) for index in range(16))
    timing = check.TimingCheck(TaskSet(tasks, segments, ring, 12, "edf"), Budget(3600))
    next(True for _ in timing.run() if timing.effort > 15_000)
    assert all(response.shown for response in timing.responses())
    assert timing.search_effort < 0.85 * timing.effort


def test_tasks_with_too_many_choices_to_search_still_get_bounds(monkeypatch):
    monkeypatch.setattr(check, "_LONG_SEARCH", 10_000)
    segments = tuple(Segment(0, 1, (), (None,)) for _ in range(20))
    tasks = tuple(Task(100, 0, (Activity((None,), index),)) for index in range(20))
    chain = frozenset((index, index + 1) for index in range(19))
    responses = finished(TaskSet(tasks, segments, chain, 20, "edf")).responses()
    assert all(response.is_on_time for response in responses)
    assert 1 < responses[9].shown <= responses[9].proved == 3
