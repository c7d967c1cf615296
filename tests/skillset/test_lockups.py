"""Each way to lock a robot up gets one finding, on the clause at fault."""

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.options import Options
from skillset_ls.diagnostics.rules import Severity
from skillset_ls.registry import LANGUAGES
from tests.support.checking import assert_problems, checked, steps_of

LOCK = "resource lock { state { Free Busy } initial Free transition all }"
LEASE = """resource lease { state { Auto Manual } initial Auto transition all }
            event { take { effect lease -> Manual } give { effect lease -> Auto } }"""
# Keeps a robot from counting as dead, so that the codes below stay the mild ones.
BEEP = "skill beep { success ok {} }"


def test_the_missing_effect_is_at_fault_and_not_the_event_that_breaks_the_invariant():
    (finding,) = assert_problems(f"""
        skillset r {{
            {LOCK} {LEASE} {BEEP}
            skill go {{
                precondition free: lock == Free and lease == Auto
                start lock -> Busy
                invariant is_auto {{ guard lease == Auto }}
                //        ^^^^^^^ warning: blocked-skill 'lock' stays Busy, and go can never start again
                success ok {{ effect lock -> Free }}
            }}
        }}""")
    assert steps_of(finding) == ["go.start", "event.take", "go.invariant.is_auto"]
    assert finding.trace[0].summary == "go starts (lock: Free -> Busy)"


def test_independent_leaks_are_all_found_even_if_one_only_follows_the_other():
    assert_problems(f"""
        skillset r {{
            {LOCK} {BEEP}
            resource arm {{ state {{ Free Busy }} initial Free transition all }}
            skill first {{
                precondition free: lock == Free
                start lock -> Busy
                success ok {{ effect lock -> Free }}
                failure ko {{}}
                //      ^^ warning: blocked-skill 'lock' stays Busy
            }}
            skill second {{
                precondition free: arm == Free and lock == Busy
                start arm -> Busy
                interrupt {{ }}
                //<^^^^^^ warning: blocked-skill 'arm' stays Busy
                success ok {{ effect arm -> Free }}
            }}
        }}""")


def test_an_ending_that_leaks_two_resources_has_two_causes():
    assert_problems(f"""
        skillset r {{
            {LOCK} {BEEP}
            resource arm {{ state {{ Free Busy }} initial Free transition all }}
            skill go {{
                precondition free: lock == Free and arm == Free
                start {{ lock -> Busy arm -> Busy }}
                success ok {{ effect {{ lock -> Free arm -> Free }} }}
                failure ko {{}}
                //      ^^ warning: blocked-skill 'lock' stays Busy
                //      ^^ warning: blocked-skill 'arm' stays Busy
            }}
        }}""")


def test_a_skill_blocked_through_another_shares_its_finding():
    (finding,) = assert_problems(f"""
        skillset r {{
            {LOCK} {BEEP}
            resource tool {{ state {{ Sharp Blunt }} initial Sharp transition all }}
            event wear {{ effect tool -> Blunt }}
            skill cut {{ precondition sharp: tool == Sharp success ok {{}} }}
            skill sharpen {{
                precondition free: lock == Free
                start lock -> Busy
                success ok {{ effect {{ lock -> Free tool -> Sharp }} }}
                failure ko {{}}
                //      ^^ warning: blocked-skill cut can be blocked for good
            }}
        }}""")
    assert "cut can never start again: 'sharp' stays false." in [note.message for note in finding.related]


def test_keeping_a_resource_for_another_skill_is_no_leak_when_that_skill_is_stranded():
    assert_problems(f"""
        skillset r {{
            {BEEP}
            resource hand {{ state {{ Open Closed }} initial Open transition all }}
            resource battery {{ state {{ Good Flat }} initial Good transition {{ Good -> Flat }} }}
            event drain {{ effect battery -> Flat }}
            //                   ^^^^^^^^^^^^^^^ warning: blocked-skill it stays there
            skill pick {{ precondition open: hand == Open start hand -> Closed success ok {{}} }}
            skill place {{
                precondition can: hand == Closed and battery == Good
                success ok {{ effect hand -> Open }}
            }}
        }}""")


def test_a_way_back_that_lacks_its_transition_is_at_fault():
    assert_problems(f"""
        skillset r {{
            {BEEP}
            resource battery {{ state {{ Good Flat }} initial Good transition {{ Good -> Flat }} }}
            event drain {{ effect battery -> Flat }}
            event charge {{ guard battery == Flat effect battery -> Good }}
            //                                          ^^^^^^^^^^^^^^^ warning: blocked-skill no transition
            skill go {{ precondition charged: battery == Good success ok {{}} }}
        }}""")


def test_a_skill_that_cannot_end_and_the_skills_that_wait_for_it_share_a_finding():
    assert_problems(f"""
        skillset r {{
            {BEEP}
            resource lock {{ state {{ Free Busy }} initial Free transition {{ Free -> Busy }} }}
            skill go {{
                precondition free: lock == Free
                start lock -> Busy
                success ok {{ effect lock -> Free }}
                //                  ^^^^^^^^^^^^ warning: endless-skill never stop, so wait can never start
            }}
            skill wait {{ precondition free: lock == Free success ok {{}} }}
        }}""")


def test_a_skill_with_no_ending():
    assert_problems(f"""
        skillset r {{
            {BEEP}
            skill hover {{}}
            //    ^^^^^ warning: endless-skill no success, failure or interrupt
        }}""")


def test_one_cause_takes_its_gravest_code():
    source = """
        skillset r {
            resource fuse { state { Whole Blown } initial Whole transition { Whole -> Blown } }
            event blow { guard fuse == Whole effect fuse -> Blown }
            //                                      ^^^^^^^^^^^^^ error: deadlock go can never start again
            skill go { precondition whole: fuse == Whole success ok {} }
        }"""
    (finding,) = assert_problems(source)
    assert steps_of(finding) == ["event.blow"]
    fields = checked(source).models[0].fields
    assert (fields["deadlock"], fields["deadset"], fields["blockable_skills"]) == (True, True, ["go"])


def test_a_trap_that_no_single_resource_explains_is_put_on_the_point_of_no_return():
    assert_problems(f"""
        skillset r {{
            {BEEP}
            resource a {{ state {{ X Y }} initial X transition all }}
            resource b {{ state {{ X Y }} initial X transition all }}
            event slip {{ guard a == X and b == X effect a -> Y }}
            //    ^^^^ warning: blocked-skill no way back
            event flip {{ guard a == Y and b == X effect {{ a -> X b -> Y }} }}
            event flop {{ guard a == X and b == Y effect {{ a -> Y b -> X }} }}
            skill go {{ precondition level: a == X and b == X success ok {{}} }}
        }}""")


def test_many_one_way_choices_do_not_hide_a_blocked_skill():
    choices = "".join(
        f"""resource c{i} {{ state {{ Open A B }} initial Open transition {{ Open -> A Open -> B }} }}
        event a{i} {{ effect c{i} -> A }} event b{i} {{ effect c{i} -> B }}
        skill s{i} {{ precondition p: c{i} != Open success ok {{}} }}"""
        for i in range(24)
    )
    last = "skill odd { precondition p: c3 != B or c17 != A or c20 != B success ok {} }"
    (model,) = checked(f"skillset r {{ {choices} {last} }}").models
    assert (model.complete, model.fields["blockable_skills"]) == (True, ["odd"])


def test_allowing_one_dead_end_of_a_resource_does_not_hide_another():
    assert_problems(f"""
        skillset r {{
            {BEEP}
            resource mode {{ state {{ On Off Fault }} initial On transition {{ On -> Off On -> Fault }} }}
            event shut_down {{ effect mode -> Off }} // @allow blocked-skill
            event fail {{ effect mode -> Fault }}
            //                  ^^^^^^^^^^^^^ warning: blocked-skill
            skill go {{ precondition on: mode == On success ok {{}} }}
        }}""")


def test_turning_the_gravest_code_off_leaves_the_others():
    text = f"""skillset r {{ {LOCK}
        skill go {{ precondition p: lock == Free start lock -> Busy success ok {{}} }} }}"""
    for severities, expected in [
        ({}, "deadlock"),
        ({"deadlock": None}, "dead-skillset"),
        ({"deadlock": Severity.HINT, "dead-skillset": None}, "blocked-skill"),
    ]:
        *_, report = LANGUAGES["skillset"].analyse(text, None, Options(severities)).check(Budget())
        assert [finding.code for finding in report.findings if finding.severity.fails] == [expected]


def test_all_endings_that_lack_one_transition_share_a_finding():
    (finding,) = assert_problems(f"""
        skillset r {{
            {BEEP}
            resource lock {{ state {{ Free Busy }} initial Free transition {{ Free -> Busy }} }}
            skill go {{
                precondition free: lock == Free
                start lock -> Busy
                success ok {{ effect lock -> Free }}
                //                  ^^^^^^^^^^^^ warning: endless-skill
                failure ko {{ effect lock -> Free }}
            }}
        }}""")
    assert "Failure 'ko' of go needs it too." in [note.message for note in finding.related]
