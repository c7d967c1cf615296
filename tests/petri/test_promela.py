"""Spin is an independent witness of the state counts."""

import shutil

import pytest

from benchmarks.spin import run_spin
from skillset_ls.petri.writers.promela import write_promela
from tests.support.checking import analysed, checked
from tests.support.command import run
from tests.support.random_skillsets import random_skillset
from tests.support.shared import EXAMPLES, SHARED, needs_shared

pytestmark = pytest.mark.skipif(not shutil.which("spin") or not shutil.which("cc"), reason="Spin is absent")

AWKWARD = """skillset int { resource do { state { if fi } initial fi transition all }
    resource now { state { skip } initial skip transition all }
    event idle {} event od { guard not not do == fi effect do -> if } skill do { success ok {} } }"""
# Both invariants break at once, and each leaves another state behind.
RACE = """skillset race { resource link { state { Up Down } initial Up transition all }
    resource left { state { A B C } initial A transition all } event drop { effect link -> Down }
    skill go { precondition up: link == Up
        invariant one { guard link == Up effect left -> B }
        invariant two { guard link == Up effect left -> C } } }"""


def assert_same_count(text):
    (net,) = analysed(text).nets()
    assert (
        str(run_spin(write_promela(net), optimise="-O0").states) == checked(text).models[0].fields["states"]
    )


@pytest.mark.parametrize(
    "text", [AWKWARD, RACE, "skillset empty {}", *map(random_skillset, (1, 3, 25, 96))], ids=range(7)
)
def test_spin_stores_as_many_states(text):
    assert_same_count(text)


@needs_shared
def test_spin_agrees_on_spot():
    assert_same_count((SHARED / "corpus/skillset/robots/spot.rl").read_text())


def test_the_command_exports_promela():
    path = EXAMPLES / "quadruped.rl"
    done = run("export", path, "--to", "promela", cwd=EXAMPLES)
    assert (
        str(run_spin(done.stdout, optimise="-O0").states)
        == checked(path.read_text()).models[0].fields["states"]
    )
