"""Wherever a limit strikes, the report says so and claims nothing that it has not shown."""

from itertools import count

import pytest

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.languages.skillset.wording import WORDING
from tests.support.checking import AS_NET, AS_ON_ROBOT, checked
from tests.support.shared import EXAMPLES

TEXT = (EXAMPLES / "quadruped.rl").read_text()


class Steps(Budget):
    def __init__(self, allowed):
        super().__init__()
        self.allowed = allowed
        self.spent = 0

    def spend(self):
        self.spent += 1
        if self.spent > self.allowed:
            raise LimitReached("the test's limit")


@pytest.mark.parametrize("share", [step / 40 for step in range(40)])
def test_a_limit_at_any_point(share):
    whole = Steps(10**9)
    (truth,) = checked(TEXT, whole, AS_NET).models
    report = checked(TEXT, Steps(int(whole.spent * share)), AS_NET)
    (model,) = report.models
    codes = {finding.code for finding in report.findings}
    assert not model.complete
    assert "incomplete" in codes
    assert all(value in (None, truth.fields[name]) for name, value in model.fields.items())
    assert ("dead-skillset" in codes) == bool(model.fields["deadset"])


@pytest.mark.parametrize("share", [0, 0.3, 0.6, 0.9])
def test_a_limit_on_the_robot_leaves_the_verdict_of_the_net_and_says_so(share):
    net, both = Steps(10**9), Steps(10**9)
    truth, whole = checked(TEXT, net, AS_NET), checked(TEXT, both)
    report = checked(TEXT, Steps(net.spent + int((both.spent - net.spent) * share)))
    (model,) = report.models
    robot = model.fields["on_robot"]
    assert model.complete and report.lacks_advice and not robot["complete"]
    assert [f for f in report.findings if not f.is_advisory] == list(truth.findings)
    assert any(f.code == "assumption" and "the test's limit" in f.message for f in report.findings)
    known = {name: value for name, value in robot.items() if value is not None and name != "complete"}
    assert known.items() <= whole.models[0].fields["on_robot"].items()
    assert WORDING.reservation(model.fields).fault == "has no verdict on the robot"


def test_the_robot_gets_only_a_share_of_the_time(monkeypatch):
    monkeypatch.setattr("skillset_ls.budget.time.process_time", count(step=100).__next__)
    (model,) = checked(TEXT).models
    assert model.complete and not model.fields["on_robot"]["complete"]
    assert checked(TEXT, options=AS_ON_ROBOT).models[0].complete


def test_a_full_node_table_is_a_memory_limit():
    resources = "".join(
        f"resource r{i} {{ state {{ A B }} initial A transition all }} event e{i} {{ effect r{i} -> B }}"
        for i in range(300)
    )
    report = checked(f"skillset r {{ {resources} skill s {{ success ok {{}} }} }}", Budget(megabytes=0))
    assert not report.models[0].complete
    assert any("memory limit" in finding.message for finding in report.findings)
