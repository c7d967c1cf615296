"""Wherever a limit strikes, the report says so and claims nothing that it has not shown."""

import pytest

from skillset_ls.budget import Budget, LimitReached
from tests.support.checking import checked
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
    (truth,) = checked(TEXT, whole).models
    report = checked(TEXT, Steps(int(whole.spent * share)))
    (model,) = report.models
    codes = {finding.code for finding in report.findings}
    assert not model.complete
    assert "incomplete" in codes
    assert all(value in (None, truth.fields[name]) for name, value in model.fields.items())
    assert ("dead-skillset" in codes) == bool(model.fields["deadset"])


def test_a_full_node_table_is_a_memory_limit():
    resources = "".join(
        f"resource r{i} {{ state {{ A B }} initial A transition all }} event e{i} {{ effect r{i} -> B }}"
        for i in range(300)
    )
    report = checked(f"skillset r {{ {resources} skill s {{ success ok {{}} }} }}", Budget(megabytes=0))
    assert not report.models[0].complete
    assert any("memory limit" in finding.message for finding in report.findings)
