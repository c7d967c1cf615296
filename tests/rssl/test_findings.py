"""Each finding on its line, with its fixes, and texts that are wrong or saved another way."""

import json
from random import Random

import pytest

from benchmarks.rssl import team
from skillset_ls.budget import Budget
from skillset_ls.language.insight import CheckResults
from skillset_ls.languages.rssl import analysis, checks
from skillset_ls.text.spans import Span, apply_edits
from tests.support.marked import assert_marked
from tests.support.robot_systems import ENDLESS, MAY_END, Design, analysed, report_of
from tests.support.shared import EXAMPLES, SHARED, needs_shared

PICKER = (EXAMPLES / "rssl/fruit_picker.rssl").read_text("utf-8")
RUNS = "BEHAVIOUR work; END_BEHAVIOUR PETRI_NET n PLACES p 1 work; END_PLACES END_PETRI_NET"
PAIR = f"""
CS c 1 OUTPUT_BUFFER int goal g; END_OUTPUT_BUFFER INPUT_BUFFER int pose p; END_INPUT_BUFFER {RUNS} END_CS
VE e 1 INPUT_BUFFER int goal g; END_INPUT_BUFFER OUTPUT_BUFFER int pose p; END_OUTPUT_BUFFER {RUNS} END_VE
"""


def marked(body):
    text = f"ROBOTIC_SYSTEM s ROBOT_SYSTEM r AGENT a\n{body}\nEND_AGENT END_ROBOT_SYSTEM END_ROBOTIC_SYSTEM"
    return assert_marked(text, lambda text: report_of(text).findings)


def channels(body):
    return marked(f"{PAIR}COMMUNICATION_CHANNEL{body}END_COMMUNICATION_CHANNEL")


def fixes(text, code):
    subject = analysed(text)
    finding = next(each for each in subject.final_report(Budget(600)).findings if each.code == code)
    return list(subject.fixes(finding, Budget(600)))


def stuck(text):
    return report_of(text).models[0].fields["stuck_subsystems"]


@needs_shared
def test_the_reference_systems(monkeypatch):
    monkeypatch.setattr(analysis, "MOST_COUNTED_PLACES", 0)
    folder = SHARED / "corpus/rssl"
    expected = json.loads((folder / "expected.json").read_text())
    assert {name: {"stuck_subsystems": stuck((folder / name).read_text())} for name in expected} == expected


def test_a_circle_names_each_subsystem_and_what_it_waits_for():
    (finding,) = channels("""
        a::c::goal[BLOCKING] -> a::e::goal[BLOCKING];
    //  ^^^^^^^^^^^^^^^^^^^^ error: deadlock  'a::c' waits for 'a::e' to receive 'goal' and 'a::e' waits
        a::e::pose[BLOCKING] -> a::c::pose[BLOCKING];
    """)
    assert finding.related[1].message == "'a::e' waits for 'a::c' to receive 'pose'."
    assert finding.trace[-1].description == "a::c sends goal to a::e"


def test_a_receiver_that_does_not_block_can_miss_the_value_that_its_sender_waits_on():
    channels("""
        a::c::goal[BLOCKING] -> a::e::goal[NON-BLOCKING];
    //  ^^^^^^^^^^^^^^^^^^^^ error: deadlock  'a::e' can pass 'goal' just before the value comes
        a::e::pose[NON-BLOCKING] -> a::c::pose[NON-BLOCKING];
        a::c::goal[NON-BLOCKING] -> a::e::goal[BLOCKING];
    //  ^^^^^^^^^^^^^^^^^^^^^^^^ warning: twice-connected-buffer  already connected to 'a::e::goal'
    //                              ^^^^^^^^^^^^^^^^^^^^ warning: twice-connected-buffer
    """)


def test_unknown_buffers_hide_no_other_fault_and_cause_none():
    channels("""
        a::c::gaol[BLOCKING] -> a::x::goal[BLOCKING];
    //        ^^^^ error: unknown-name  'a::c' has no output buffer 'gaol'. Did you mean 'goal'?
    //                             ^ error: unknown-name  'a' has no subsystem 'x'
        a::c::pose[BLOCKING] -> b::e::pose[BLOCKING];
    //        ^^^^ error: unknown-name  That is its input buffer
    //                          ^ error: unknown-name  's' has no agent 'b'
    """)


def test_a_timeout_that_has_no_effect_is_reported_and_the_end_still_blocks():
    channels("""
        a::c::goal[BLOCKING /* @timeout soon */] -> a::e::goal[BLOCKING]; /* @timeout 5 */
    //  ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: deadlock
    //                      ^^^^^^^^^^^^^^^^^^^ warning: bad-directive
    //                                                                    ^^^^^^^^^^^^^^^^ warning: bad-directive
        a::e::pose[BLOCKING] -> a::c::pose[BLOCKING /* @timeout 2.5 ms */];
    """)  # noqa: E501


def test_buffers_and_behaviours_that_are_not_used():
    marked("""
        CS c 1 MEMORY_BUFFER int kept k; END_MEMORY_BUFFER INPUT_BUFFER
          std_msgs::Float64 range r;
        //                  ^^^^^ warning: unconnected-buffer  nothing ever fills it
          int device d; # @allow unconnected-buffer
        END_INPUT_BUFFER
        INITIAL_CONDITION go CODE true END_CODE; END_INITIAL_CONDITION BEHAVIOUR
          work; later; spare;
        //      ^^^^^ warning: dead-behaviour  leads to 'q', and 'work' never ends
        //             ^^^^^ warning: dead-behaviour  no place in the net
        END_BEHAVIOUR PETRI_NET n PLACES p 1 work; q 0 later; END_PLACES
        TRANSITIONS t go; END_TRANSITIONS EDGES p -> t; q <- t; END_EDGES END_PETRI_NET END_CS
    """)


def test_nets_that_are_no_state_machines():
    marked("""
        CS c 1 INITIAL_CONDITION go CODE true END_CODE; END_INITIAL_CONDITION BEHAVIOUR w; END_BEHAVIOUR
        PETRI_NET n PLACES p 1 w; q 1 w; r 0 w; r 0 w; END_PLACES
        //                        ^ error: not-a-state-machine  more than one token
        //                                      ^ error: duplicate-name
        TRANSITIONS loop go; split go; END_TRANSITIONS
        //          ^^^^ error: not-a-state-machine  leads back to 'p'
        //                   ^^^^^ error: not-a-state-machine  1 input place and 2 output places
        EDGES p -> loop; p <- loop; p -> split; q <- split; r <- split; END_EDGES END_PETRI_NET END_CS
        VE e 1 END_VE
        // ^ error: not-a-state-machine  has no PETRI_NET
        VR r 1 PETRI_NET n END_PETRI_NET END_VR
        //               ^ error: not-a-state-machine  has no token
    """)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("> 0 END_CODE", "> 0", "This 'CODE' is never closed"),
        ("// A picker", "/* A picker", "This '/*' is never closed"),
        ("AGENT arm", "AGENT Arm", "starts with a lower-case letter"),
        ("END_PLACES", "END_PLACE", "Did you mean 'END_PLACES'?"),
        ("[NON-BLOCKING]", "[NON_BLOCKING]", "Did you mean 'NON-BLOCKING'?"),
        ("END_VE", "", "'END_VE'"),
        ("fruit_link;", "fruit_link", "Expected ';'"),
        ("1 search", "9" * 5000 + " search", "more than one token"),
        (PICKER, "", "Expected 'ROBOTIC_SYSTEM'"),
    ],
    ids=range(9),
)
def test_a_mistake_gets_one_error_that_names_it_and_no_verdict(old, new, words):
    report = report_of(PICKER.replace(old, new, 1))
    assert [words in finding.message for finding in report.findings] == [True], report.findings
    assert (report.models[0].complete, report.models[0].fields["stuck_subsystems"]) == (False, None)


def test_a_slip_in_a_function_is_mended_and_does_not_keep_the_system_from_being_checked():
    text = PICKER.replace("aim(fruit,", "aim(friut,")
    assert stuck(text) == ["arm::joints", "arm::planner"]
    assert apply_edits(text, fixes(text, "unknown-name")[0].edits) == PICKER


def test_no_damage_to_a_text_raises():
    random, words = Random(1), PICKER.split(" ")
    for _ in range(40):
        at = random.randrange(len(words))
        text = " ".join(
            [*words[:at], *random.sample(words, 2)[: at % 3], *words[at + random.randint(1, 9) :]]
        )
        subject = analysed(text)
        assert subject.layers or any(finding.prevents_check for finding in subject.findings)
        subject.navigation.symbols()
        for token in subject.navigation.semantic_tokens(Span(0, len(text))):
            subject.insight.hover(token.span.start, CheckResults((), {}))


def test_line_ends_and_a_byte_order_mark_change_nothing():
    messages = [
        [f.message for f in report_of(t).findings] for t in (PICKER, "\ufeff" + PICKER.replace("\n", "\r\n"))
    ]
    assert messages[0] == messages[1] != []


def test_a_net_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(analysis, "MOST_PAGES", 10)
    assert [finding.code for finding in report_of(PICKER).findings] == ["unsupported"]


def test_a_fix_also_frees_the_wait_that_it_uncovers():
    first, second, *_ = found = fixes(PICKER, "deadlock")
    assert first.title == "Give the output 'arm::planner::goal' and the input 'arm::planner::fruit' a timeout"
    assert second.title.endswith("non-blocking")
    assert [(report_of(apply_edits(PICKER, fix.edits)).findings, fix.preferred) for fix in found] == [
        ((), False)
    ] * 3


def test_a_wait_for_a_subsystem_that_ended_names_those_that_it_stops():
    text = Design([MAY_END, ENDLESS, ENDLESS], [(0, "NB", 1, "B"), (1, "B", 2, "B")]).text
    (finding,) = report_of(text).findings
    assert (finding.code, finding.span.of(text)) == ("partner-ended", "a::s1::v0[BLOCKING]")
    assert finding.message.endswith(
        "'a::s1' can wait for ever for 'a::s0' to send 'v0'. That can stop 'a::s2' too."
    )


def test_a_large_system_gets_its_verdicts_and_fixes_but_no_count():
    text = team(4, is_one_group=False, is_faulty=True)
    (model,) = report_of(text).models
    assert (model.complete, model.fields["states"]) == (True, None)
    assert stuck(text) == [f"a{n}::{name}" for n in (1, 3) for name in ("ctl", "ve0", "ve1", "vr1")]
    assert stuck(apply_edits(text, fixes(text, "partner-ended")[0].edits)) == stuck(text)[4:]


def test_causes_that_are_left_out_are_told_of_and_appear_once_the_others_are_allowed(monkeypatch):
    monkeypatch.setattr(checks, "MOST_TRACED_STEPS", 1)
    text = team(4, is_one_group=False, is_faulty=True)
    (first,) = report_of(text).findings
    assert first.message.endswith("There may be more causes.")
    assert len(stuck(text)) == 8
    (second,) = report_of(apply_edits(text, analysed(text).allowing(first).edits)).findings
    assert second.subject != first.subject
