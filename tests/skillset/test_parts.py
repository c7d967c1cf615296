"""A skillset that is too large for the exact check is surveyed in parts, which may only say what is true."""

from collections import Counter
from dataclasses import replace

import pytest

from benchmarks.generate import generate
from skillset_ls.budget import Budget, LimitReached
from skillset_ls.engine.symbolic import diagrams
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.parts import lookout, survey
from skillset_ls.petri.stepping import enabled, fired, settled
from skillset_ls.registry import LANGUAGES
from skillset_ls.text.spans import apply_edits
from tests.support.checking import AS_NET, checked
from tests.support.random_skillsets import chained_skillset, random_skillset


def exact_verdicts(exact):
    return {
        "unreachable_skills": sorted(exact.unreachable_skills),
        "blockable_skills": sorted(exact.blockable_skills),
        "endless_skills": sorted(exact.endless_skills),
        "dead_steps": sorted(exact.dead_steps),
        "missed_stops": sorted(exact.missed_stops),
        "deadlock": bool(exact.deadlocks),
        "deadset": exact.deadset,
    }


def replayed(path, exact):
    """The state in which the same steps end in the whole skillset."""
    state = exact.net.initial
    for step in path.steps:
        if exact.is_runtime and step.forced:
            continue
        (same,) = (each for each in enabled(exact.net, state) if each.id == step.id)
        state = settled(exact.net, fired(same, state)) if exact.is_runtime else fired(same, state)
    assert all(state[name] == path.end[name] for name in exact.skinet.initial)
    return state


def compared(text, semantics):
    """Asserts that the survey agrees with the exact check, and counts what it has decided."""
    (skillset,) = read_document(text, None).skillsets
    exact, parts = (
        Exploration(skillset.model, Budget(), semantics),
        survey.Survey(skillset.model, Budget(), semantics),
    )
    parts.run()
    assert parts.fields.items() <= exact_verdicts(exact).items(), text
    assert parts.reachable <= set(exact.reachable_skills), text
    assert parts.unreachable <= set(exact.unreachable_skills), text
    assert parts.blockable <= set(exact.blockable_skills), text
    assert parts.recurring <= set(exact.reachable_skills) - set(exact.blockable_skills), text
    assert {clause.id for clause in parts.dead} <= exact.dead_steps, text
    for diagnosis in parts.diagnoses(skillset.locations):
        for skill, witness in diagnosis.cause.blocked.items():
            end = exact.space.settling(exact.space.only(replayed(witness.path, exact))) & exact.space.settled
            assert not end - exact.never_starting([skill]), text
    return Counter(
        [*parts.fields, *["recurring"] * bool(parts.recurring), *["blocked"] * bool(parts.blockable)]
    )


@pytest.mark.parametrize("semantics", ["net", "runtime"])
def test_it_agrees_with_the_exact_check(semantics, monkeypatch):
    decided = Counter()
    for seed in range(60):
        # Small parts leave skills out, as those of a large skillset do.
        monkeypatch.setattr(survey, "_MOST_SKILLS", 1 + seed % 3)
        decided += compared((random_skillset if seed % 4 else chained_skillset)(seed), semantics)
    assert all(decided[name] >= 3 for name in ("recurring", "blocked", "dead_steps", "blockable_skills"))


@pytest.fixture
def outgrown(monkeypatch):
    """Every exact check outgrows its diagrams at once."""
    monkeypatch.setattr(lookout, "_NODES_PER_VARIABLE", 0)
    monkeypatch.setattr(diagrams, "_FIRST_COLLECTION", 1000)


LEAKING = generate("ring", 12, leak=True)


def test_a_leak_gets_its_usual_finding_and_a_verified_fix(request):
    truth = checked(LEAKING)
    request.getfixturevalue("outgrown")
    analysis = LANGUAGES["skillset"].analyse(LEAKING)
    _, early, report = analysis.check(Budget())
    assert any(
        finding.message.endswith("What happens on the robot is unknown.") for finding in early.findings
    )
    (model,), (exact,) = report.models, truth.models
    assert not model.complete and model.fields["states"] is None
    for name in (
        "blockable_skills",
        "unreachable_skills",
        "endless_skills",
        "dead_steps",
        "deadlock",
        "deadset",
    ):
        assert model.fields[name] == exact.fields[name]
        assert model.fields["on_robot"][name] == exact.fields["on_robot"][name]
    (leak,), (usual,) = ([f for f in each.findings if f.code == "blocked-skill"] for each in (report, truth))
    assert (leak.message, leak.span, len(leak.trace)) == (usual.message, usual.span, len(usual.trace))
    (incomplete,) = (finding for finding in report.findings if finding.code == "incomplete")
    assert "7 of its 12 skills can always run again, 5 skills can be blocked" in incomplete.message
    assert incomplete.message.endswith("The same holds on the robot.")
    (fix,) = analysis.unasked_fixes(leak, Budget(), is_cut_short=True)
    assert fix.preferred and fix.title == "Add 'lock_1 -> Free' to invariant 'on_mains' of work_1"
    assert checked(apply_edits(LEAKING, fix.edits)).models[0].fields["blockable_skills"] == []


def test_an_edit_that_leaves_the_leak_is_no_fix(outgrown):
    analysis = LANGUAGES["skillset"].analyse(LEAKING, None, AS_NET)
    *_, report = analysis.check(Budget())
    (leak,) = (finding for finding in report.findings if finding.code == "blocked-skill")
    fix = next(iter(analysis.proposals(leak, Budget())))
    edits = tuple(edit._replace(new_text=edit.new_text.replace("Free", "Held")) for edit in fix.edits)
    assert analysis.judge(leak, replace(fix, edits=edits), Budget()) is None


def test_a_leak_on_the_robot_alone_is_a_note(outgrown):
    text = generate("ring", 12).replace("interrupt { interrupting true effect lock_1 -> Free }", "", 1)
    report = checked(text)
    fields = report.models[0].fields
    assert fields["blockable_skills"] == [] and "mount_1" in fields["on_robot"]["blockable_skills"]
    (note,) = (finding for finding in report.findings if finding.is_advisory)
    assert note.message.startswith("On the robot only: If mount_1 is interrupted, 'lock_1' stays Held")


def test_the_exact_check_goes_on_while_a_verdict_is_open(outgrown, monkeypatch):
    monkeypatch.setattr(survey, "_MOST_SKILLS", 1)
    _, early, last = LANGUAGES["skillset"].analyse(LEAKING, None, AS_NET).check(Budget())
    assert (
        early.models[0].fields["endless_skills"] == [] and early.models[0].fields["blockable_skills"] is None
    )
    assert last.models[0].complete


def test_a_long_skillset_may_have_larger_diagrams():
    short, long = (read_document(generate("ring", n), None).skillsets[0].model for n in (4, 160))
    assert lookout.most_nodes(short, 1) == lookout.most_nodes(short) < lookout.most_nodes(long)


def test_a_check_that_runs_late_is_surveyed_before_its_limit(monkeypatch):
    def never_counted(exploration):
        exploration.budget.spend()
        raise LimitReached("the test's limit")

    monkeypatch.setattr(lookout, "_LATE", 0)
    monkeypatch.setattr(Exploration, "state_count", property(never_counted))
    (model,) = checked(LEAKING, options=AS_NET).models
    assert not model.complete and "work_1" in model.fields["blockable_skills"]
