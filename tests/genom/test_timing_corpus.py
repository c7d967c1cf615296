"""The published systems, and small ones, against the answers of a grid search and of TChecker."""

import json

import pytest

from tests.support.components import checked, least_cores
from tests.support.shared import SHARED, needs_shared

CORPUS = SHARED / "corpus" / "genom"
pytestmark = needs_shared


def expected_rows(group):
    return json.loads((CORPUS / "expected.json").read_text("utf-8"))[group]


def tasks_of(file, **chosen):
    path = CORPUS / file
    analysis, report = checked(path.read_text("utf-8"), path, **chosen)
    return analysis, report.models[0].fields["tasks"]


def test_the_small_systems():
    for row in expected_rows("small"):
        analysis, tasks = tasks_of(row["file"])
        assert tasks == row["tasks"], row["file"]
        assert least_cores(analysis) == row["least_cores"], row["file"]


@pytest.mark.parametrize("policy", ["edf", "hrrn"])
def test_robnav_gives_the_table_of_the_paper(policy):
    _, tasks = tasks_of("robnav/robnav_paper.gen", policy=policy)
    worst = {name.partition(".")[2]: task["wcrt_us"] // 1000 for name, task in tasks.items()}
    assert worst == {"odo": 35, "track": 45, "plan": 60, "fuse": 40, "scan": 70}
    assert [task["overrun_us"] for task in tasks.values() if not task["schedulable"]] == [20_000]


def test_robnav_on_five_cores():
    """`benchmarks.genom` compares the other rows, which take a minute together."""
    row = next(row for row in expected_rows("robnav") if row["cores"] == 5)
    assert tasks_of(row["file"], cores=5, policy=row["policy"])[1] == row["tasks"]
