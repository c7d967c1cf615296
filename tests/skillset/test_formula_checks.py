import json
from itertools import combinations, product

import pytest

from skillset_ls.budget import Budget
from skillset_ls.languages.skillset.actions import actions_of
from skillset_ls.languages.skillset.checks import formulas
from skillset_ls.languages.skillset.checks.draft import Risk
from skillset_ls.languages.skillset.checks.formulas import check_formulas
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.petri.formula import holds
from skillset_ls.petri.sat import TooHard
from skillset_ls.registry import LANGUAGES
from tests.support.marked import assert_marked
from tests.support.random_skillsets import random_skillset
from tests.support.shared import SHARED, needs_shared

RESOURCES = """
    resource lock { state { Free Used } initial Free transition all }
    resource battery { state { Good Low Critical } initial Good transition { Good -> Low Low -> Critical } }
"""


def robot(members, resources=RESOURCES):
    return f"skillset robot {{{resources}{members}\n}}\n"


def results_of(text):
    (skillset,) = read_document(text).skillsets
    return check_formulas(skillset.model, skillset.locations, {})


def findings_of(text):
    return results_of(text).findings


def checked(members):
    assert_marked(robot(members), findings_of)
    return findings_of(robot(members))


def test_constant_event_guards():
    never, always = checked("""
    event a { guard battery == Low and battery == Good effect battery -> Good }
    //              ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ warning: guard-never-true
    event b { guard lock == Free or lock == Used }
    //              ^^^^^^^^^^^^^^^^^^^^^^^^^^^^ hint: guard-always-true
    """)
    assert "'battery' cannot be both Low and Good" in never.message
    assert (never.subject, always.subject) == ("event.a", "event.b")


def test_a_precondition_is_judged_assuming_the_earlier_ones():
    always, never = checked("""
    skill go {
        precondition free: lock == Free
        precondition full: battery == Good
        precondition alive: battery != Critical
        //                  ^^^^^^^^^^^^^^^^^^^ hint: guard-always-true
        precondition low: battery == Low
        //                ^^^^^^^^^^^^^^ warning: guard-never-true
    }""")
    assert "given 'full'" in always.message
    assert "together with 'full', so 'go' can never start" in never.message
    assert [related.message for related in never.related] == ["This rules out 'low'."]


def test_nothing_follows_from_a_precondition_that_is_never_true():
    checked("""
    skill go {
        precondition never: false
        //                  ^^^^^ warning: guard-never-true
        precondition free: lock == Free
        precondition also: lock == Used
        start { lock -> Used battery -> Good }
        invariant low { guard battery == Low }
        success done { effect lock -> Free }
    }""")


def test_nothing_follows_from_an_invariant_that_is_never_true():
    checked("""
    skill go {
        start lock -> Used
        invariant held { guard lock == Used }
        invariant free { guard lock == Free effect battery -> Good }
        //                     ^^^^^^^^^^^^ warning: guard-never-true
        invariant low { guard battery == Low }
        success done { effect battery -> Good }
    }""")


def test_effects_that_can_fail():
    event, start, ending = checked("""
    event unguarded { effect battery -> Good }
    event drained { guard battery != Good effect battery -> Critical }
    event swapped { guard lock == Free effect battery -> Good }
    //                                        ^^^^^^^^^^^^^^^ hint: effect-can-fail
    skill go {
        start battery -> Low
        //    ^^^^^^^^^^^^^^ hint: effect-can-fail
        interrupt { }
        success done { effect { lock -> Free battery -> Critical } }
        //                                   ^^^^^^^^^^^^^^^^^^^ hint: effect-can-fail
    }""")
    assert "when 'battery' is Low or Critical" in event.message
    assert "Add the transition Critical -> Low, or rule out Critical with a precondition" in start.message
    assert ending.subject == "go.success.done:battery"


def test_an_invariants_effects_assume_the_earlier_invariants():
    checked("""
    skill go {
        precondition ready: battery == Good and lock == Free
        invariant alive { guard battery != Critical effect battery -> Low }
        //                                                 ^^^^^^^^^^^^^^ hint: effect-can-fail
        invariant free { guard lock == Free effect battery -> Low }
    }""")


def test_invariants_that_the_start_does_not_establish():
    unguarded, broken = checked("""
    skill go {
        start lock -> Used
        invariant held { guard lock == Used }
        invariant alive { guard battery != Critical }
        //        ^^^^^ hint: invariant-fails-at-start
    }
    skill rest {
        start lock -> Used
        invariant free { guard lock == Free }
        //        ^^^^ hint: invariant-fails-at-start
        invariant alive { guard battery != Critical }
    }""")
    assert "when 'battery' is Critical" in unguarded.message
    assert "sets 'lock' to Used" in broken.message


def test_missing_interrupt():
    (finding,) = checked("""
    skill go {
        start lock -> Used
    //  ^^^^^ information: missing-interrupt
        success done { effect lock -> Free }
    }
    skill tidy { start lock -> Used interrupt { } success done { effect lock -> Free } }
    skill keeps { start lock -> Used success done { effect lock -> Used } }
    skill takes_nothing { precondition p: lock == Used start lock -> Used success s { effect lock -> Free } }
    """)
    assert "'lock' stays Used. Add an interrupt block with 'lock -> Free'" in finding.message


def expected_by_brute_force(model):
    """The states that show each risk, or just True for a constant guard, by code and subject."""
    resources = {r.name: r for r in model.resources}
    states = [dict(zip(resources, v, strict=True)) for v in product(*(r.states for r in model.resources))]
    effects = {rule.clause: rule.effects for rule in actions_of(model)}
    expected = {}

    def illegal(effect, state):
        return not resources[effect.resource].allows(state[effect.resource], effect.state)

    def moves(clause, where):
        for effect in effects[clause]:
            subject = f"{clause.id}:{effect.resource}"
            expected["effect-can-fail", subject] = [state for state in where if illegal(effect, state)]

    def chain(kind, skill, parts, starts=()):
        left = states
        for part in parts:
            clause = Clause(kind, skill and skill.name, part.name)
            true = [state for state in left if holds(part.guard, state)]
            alone = any(holds(part.guard, state) for state in states)
            expected["guard-never-true", clause.id] = not true and (bool(left) or not alone)
            expected["guard-always-true", clause.id] = bool(left) and true == left
            if kind == "invariant" and true:
                moves(clause, [state for state in left if state not in true])
                broken = [state for state in starts if not holds(part.guard, state | dict(skill.start))]
                expected["invariant-fails-at-start", clause.id] = broken
                starts = [state for state in starts if state not in broken]
            left = true
        return left

    for event in model.events:
        if event.guard is not None:
            moves(Clause("event", name=event.name), chain("event", "", [event]))
    for skill in model.skills:
        ready = chain("precondition", skill, skill.preconditions)
        moves(Clause("start", skill.name), ready)
        starts = [state for state in ready if not any(illegal(effect, state) for effect in skill.start)]
        running = chain("invariant", skill, skill.invariants, starts)
        for ending in skill.endings:
            moves(Clause(ending.kind, skill.name, ending.name), running)
    return states, {key: value for key, value in expected.items() if value}


def test_findings_and_risks_agree_with_brute_force():
    codes = set()
    for seed in range(300):
        (skillset,) = read_document(random_skillset(seed)).skillsets
        results = check_formulas(skillset.model, skillset.locations, {})
        states, expected = expected_by_brute_force(skillset.model)
        found = {(f.code, f.subject): True for f in results.findings if f.code != "missing-interrupt"}
        for finding, draft in zip(results.findings, results.drafts, strict=True):
            if isinstance(draft, Risk):
                found[finding.key] = [s for s in states if holds(draft.condition, s)]
        assert found == expected, seed
        codes |= {code for code, _ in found}
    assert len(codes) == 4


def test_only_what_an_edit_touches_is_checked_again(monkeypatch):
    text = robot("event a { guard lock == Free effect battery -> Low } event b { guard lock == Used }")
    analysis = LANGUAGES["skillset"].analyse(text)
    (before,) = analysis.findings
    rechecked = []
    notes = formulas._drafts
    monkeypatch.setattr(
        formulas, "_drafts", lambda part, *rest: rechecked.append(part.name) or notes(part, *rest)
    )
    (after,) = LANGUAGES["skillset"].analyse(f"\n{text}", analysis).findings
    assert (after.span, rechecked) == (before.span.shifted(1), [])
    mended = text.replace("Good -> Low", "Good -> Low Critical -> Low")
    assert not LANGUAGES["skillset"].analyse(mended, analysis).findings
    assert rechecked == ["a"]


def test_what_is_remembered_goes_with_the_analysis():
    analysis = None
    for number in range(20):
        text = robot(f"event fleeting_{number} {{ guard lock == Free }}")
        analysis = LANGUAGES["skillset"].analyse(text, analysis)
    assert [name for *_, name in analysis._formula_cache if name.startswith("fleeting")] == ["fleeting_19"]


def switches(count, states):
    return "".join(
        f" resource r{n} {{ state {{ {states} }} initial S0 transition all }}" for n in range(count)
    )


def test_wide_guards_are_decided():
    terms = [f"r{n % 30} == S0 and r{(n // 30 + n + 1) % 30} == S1" for n in range(5000)]
    wide = " or ".join([*terms, "r0 == S1", "r1 == S0"])
    any_on = " or ".join(f"r{n} == S1" for n in range(30))
    text = robot(f" event a {{ guard {wide} }} event b {{ guard {any_on} }}", switches(30, "S0 S1"))
    assert [(f.code, f.subject) for f in findings_of(text)] == [("guard-always-true", "event.a")]


@pytest.mark.parametrize("member", ["event hard {{ guard {} }}", "skill hard {{ precondition p: {} }}"])
def test_a_guard_too_hard_to_decide_is_incomplete(member):
    holes = [f"S{n}" for n in range(11)]
    apart = (f"not (r{a} == {h} and r{b} == {h})" for a, b in combinations(range(12), 2) for h in holes)
    members = f" event easy {{ guard false }} {member.format(' and '.join(apart))}"
    text = robot(members, switches(12, " ".join(holes)))
    easy, hard = findings_of(text)
    assert (easy.code, hard.code, hard.span.of(text)) == ("guard-never-true", "incomplete", "hard")
    assert "10,000 conflicts" in hard.message


@needs_shared
def test_the_upstream_verification_files():
    corpus = SHARED / "corpus" / "skillset"
    expected = json.loads((corpus / "expected.json").read_text())
    paths = sorted(corpus.glob("verif/*.rl"))
    assert paths
    for path in paths:
        entry = expected.get(f"verif/{path.name}")
        assert [f.code for f in findings_of(path.read_text())] == ([entry["code"]] if entry else []), path


def test_a_model_is_incomplete_if_the_check_of_a_guard_is(monkeypatch):
    def too_hard(chain):
        raise TooHard("a limit")

    text = robot("event hard { guard lock == Free }")
    monkeypatch.setattr(formulas, "constant_guards", too_hard)
    (model,) = list(LANGUAGES["skillset"].analyse(text).check(Budget()))[-1].models
    assert model.fields["deadlock"] is not None and not model.complete
