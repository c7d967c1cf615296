"""Small random sets of periodic tasks."""

from itertools import combinations
from random import Random

from skillset_ls.engine.periodic.model import Activity, Segment, Task, TaskSet


def random_task_set(seed, most_tasks=3, periods=(2, 4, 6, 12)):
    random = Random(seed)
    tasks, segments, owners = [], [], []
    exact = random.choice((0, 0, 0.5, 1))
    for task in range(random.randint(2, most_tasks)):
        activities = []
        for _ in range(random.choice((1, 1, 1, 2))):
            own = range(len(segments), len(segments) + random.choice((1, 1, 2, 2, 3)))
            for index in own:
                longest = random.choice((0, 1, 1, 1, 1, 2, 2, 3))
                shortest = random.choice((longest, longest // 2)) * (random.random() < exact)
                continues = [later for later in own if later > index and random.random() < 0.7]
                continues += [random.choice(own)] * (random.random() < 0.02)
                pauses = random.sample([*own, None], random.randint(0, 1) + (not continues))
                segments.append(Segment(shortest, longest, tuple(continues), tuple(pauses)))
                owners.append(task)
            initial = tuple(random.sample([*own, None], random.randint(1, 2)))
            activities.append(Activity((own[0],), own[0]) if random.random() < 0.5 else Activity(initial))
        tasks.append(Task(random.choice(periods), random.choice((0, 0, 1, 3)), tuple(activities)))
    density = random.choice((0.1, 0.3, 0.7))
    pairs = combinations(range(len(segments)), 2)
    conflicts = frozenset((a, b) for a, b in pairs if owners[a] != owners[b] and random.random() < density)
    policy = random.choice(("edf", "hrrn", "fcfs", "sjf"))
    return TaskSet(tuple(tasks), tuple(segments), conflicts, random.randint(1, len(tasks)), policy)
