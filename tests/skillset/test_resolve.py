import pytest

from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.model import Clause
from tests.support.front_end import RESOURCE, ROVER, findings_of, model_of
from tests.support.marked import assert_marked


def test_unknown_names():
    assert_marked(
        """
        type Float
        skillset s<Pose> {
            data { a: Pose b: Flaot }
            //                ^^^^^ error: unknown-name  Did you mean 'Float'?
            resource motion { state { Free Used } initial Idle transition { Free -> used } }
            //                                            ^^^^ error: unknown-name  Expected 'Free' or 'Used'.
            //                                                                      ^^^^ error: unknown-name
            event e { guard moton == Free effect motion -> Busy }
            //              ^^^^^ error: unknown-name  Did you mean 'motion'?
            //                                             ^^^^ error: unknown-name  has no state 'Busy'
        }
        skillset t {
            skill k { input p: Pose start motion -> Free }
            //                 ^^^^ error: unknown-name
            //                            ^^^^^^ error: unknown-name  There is no resource 'motion'.
        }
        """,
        findings_of,
    )


def test_duplicates_point_at_the_first():
    text = """
        type { T T }
        //       ^ error: duplicate-name
        skillset s {
            resource r { state { A A } initial A transition all }
            //                     ^ error: duplicate-name
            resource r { state { B } initial B transition all }
            //       ^ error: duplicate-name
            skill k {
                input { x: T x: T }
                //           ^ error: duplicate-name
                precondition p: r == A precondition p: r == B
                //                                  ^ error: duplicate-name
                interrupt {} interrupt {}
                //           ^^^^^^^^^ error: duplicate-name
                start r -> A start r -> B
                //                 ^^^^^^ error: conflicting-effects  to 'A' and to 'B'
            }
            skill k {}
            //    ^ error: duplicate-name
        }
        skillset s {}
        //       ^ error: duplicate-name
        """
    assert_marked(text, findings_of)
    for finding in findings_of(text):
        (first,) = finding.related
        assert first.span.start < finding.span.start
        assert text[first.span.start] == text[finding.span.start]


def test_namespaces_are_separate():
    model = model_of(
        """data r: T parameter r: T event r {} resource q { state { A r } initial r transition all }
        skill r { input r: T output r: T precondition r: true
        invariant r { guard true } success r {} failure r {} }"""
    )
    assert [ending.kind for ending in model.skills[0].endings] == ["success", "failure"]


def test_event_cannot_name_a_skill():
    (finding,) = findings_of("skillset s { skill event {} }")
    assert "cannot be named 'event'" in finding.message


@pytest.mark.parametrize(
    "resource",
    [
        "resource q { state { X } initial Y transition all }",
        "resource q { state { X } initial X }",
        "resource q { state X } initial X transition all }",
        "resource { state { X } initial X transition all }",
    ],
)
def test_a_broken_resource_leaves_the_model_quietly_with_its_users(resource):
    document = read_document(
        f"skillset s {{ {RESOURCE} {resource} event e {{ effect q -> X }} event f {{ effect r -> B }} }}"
    )
    model = document.skillsets[0].model
    assert len(document.findings) == 1
    assert [item.name for item in model.resources + model.events] == ["r", "f"]


@pytest.mark.parametrize(
    ("text", "sound"),
    [
        ("skillset a { skill k { ? } } skillset b {}", [False, True]),
        ("skillset a {} skillset b { skill k { ? } }", [True, False]),
        ("skillset a {} skillset b { data x: Missing }", [True, False]),
        ("skillset a { skill k {} skillset b {}", [False, True]),
        ("skillset a {} skillset b { skill k {}", [True, False]),
        ("skillset a {} skillset a {}", [True, False]),
        ("skillset a {} event e { guard true } skillset b {} skillset c {}", [False, False, True]),
        ("skillset a {} event e { guard true }", [False]),
        ("skillset a {} skillset b { /* \n } skillset c {}", [True, False, False]),
    ],
)
def test_an_error_spoils_the_skillsets_that_it_may_belong_to(text, sound):
    assert [skillset.is_error_free for skillset in read_document(text).skillsets] == sound


def test_subjects_hold_no_position():
    text = "skillset s { skill k { start q -> A } skill m { start q -> A } event e { ? } }"
    subjects = [finding.subject for finding in findings_of(text)]
    assert len(set(subjects)) == 3
    assert subjects == [finding.subject for finding in findings_of(text.replace(" ", "\n  "))]


def test_locations():
    locations = read_document(ROVER).skillsets[0].locations
    start, stuck = Clause("start", "drive"), Clause("failure", "drive", "stuck")
    for span, text, following in [
        (locations.skillset(), "rover", " {"),
        (locations.resource("arm"), "arm", " {"),
        (locations.state("arm", "Out"), "Out", " Jammed }"),
        (locations.skill("fold"), "fold", " {\n            success"),
        (locations.clause(start), "start", " wheels"),
        (locations.clause(Clause("start", "fold")), "fold", " {"),
        (locations.clause(Clause("interrupt", "drive")), "interrupt", " {"),
        (locations.clause(Clause("event", name="jam")), "jam", " {"),
        (locations.clause(stuck), "stuck", " {"),
        (locations.guard(Clause("event", name="link_lost")), "link == Up", "\n            effect link"),
        (locations.guard(Clause("precondition", "drive", "safe")), "link == Down => arm == Folded", "\n"),
        (locations.guard(Clause("invariant", "unfold", "still")), "wheels == Parked", " }"),
        (locations.effect(start, "wheels"), "wheels -> Rolling", "\n"),
        (locations.effect(stuck, "link"), "link -> Down", "\n                }"),
        (locations.postcondition(Clause("success", "unfold", "done"), 0), "arm == Out", " }"),
    ]:
        assert ROVER[span.start : span.end] == text
        assert ROVER.startswith(following, span.end)
