"""Skills and steps that never happen, and why."""

from tests.support.checking import assert_problems, checked, steps_of
from tests.support.marked import assert_marked

BEEP = "skill beep { success ok {} }"


def test_skills_share_a_cause_also_through_one_another():
    (finding,) = assert_problems(f"""
        skillset r {{
            {BEEP}
            resource gps {{ state {{ Lost Fixed }} initial Lost transition all }}
            resource home {{ state {{ Unknown Known }} initial Unknown transition all }}
            skill go_home {{ precondition known: home == Known success ok {{}} }}
            skill mark {{
                precondition fixed: gps == Fixed
                //           ^^^^^ warning: unreachable-skill nothing ever sets 'gps' to Fixed
                success ok {{ effect home -> Known }}
            }}
            skill survey {{ precondition fixed: gps != Lost success ok {{}} }}
        }}""")
    assert finding.message.startswith("mark, survey and go_home can never run")


def test_only_the_conditions_that_clash_are_named():
    (finding,) = assert_problems(f"""
        skillset r {{
            {BEEP}
            resource door {{ state {{ Shut Open }} initial Shut transition all }}
            resource fan {{ state {{ On Off }} initial On transition all }}
            resource lamp {{ state {{ On Off }} initial On transition all }}
            event open {{ effect {{ door -> Open fan -> Off }} }}
            event shut {{ effect {{ door -> Shut fan -> On }} }}
            skill air {{
                precondition open: door == Open
                precondition lit: lamp == On
                precondition blowing: fan == On
                //           ^^^^^^^ warning: unreachable-skill 'door == Open' and 'fan == On'
                success ok {{}}
            }}
        }}""")
    assert "lamp" not in finding.message


def test_a_dead_ending_names_the_missing_transition_and_the_way_there():
    findings = assert_problems("""
        skillset r {
            resource arm { state { In Out Parked } initial In transition { In -> Out Out -> In } }
            skill reach {
                precondition in: arm == In
                start arm -> Out
                success ok { effect arm -> In }
                failure ko { effect arm -> Parked }
                //      ^^ warning: dead-transition 'arm' is Out, and has no transition from there to Parked
            }
        }""")
    assert [steps_of(finding) for finding in findings] == [["reach.start"]]


def test_hints_stay_hints_unless_they_are_reachable():
    assert_marked(
        """
        skillset r {
            resource lease { state { Auto Manual } initial Auto transition all }
            resource link { state { Up Down } initial Up transition all }
            //                         ^^^^ hint: unreachable-state nothing ever sets 'link' to Down
            event { take { effect lease -> Manual } give { effect lease -> Auto } }
            skill go {
                invariant auto { guard lease == Auto }
                //        ^^^^ warning: invariant-fails-at-start
                invariant linked { guard link == Up }
                //        ^^^^^^ hint: invariant-fails-at-start
                //        ^^^^^^ hint: dead-transition 'link == Up' always holds while go runs
                success ok { postcondition lease == Manual }
                //                         ^^^^^^^^^^^^^^^ hint: postcondition-never-true
                failure before { effect lease -> Manual postcondition lease == Auto }
                failure after { effect lease -> Manual postcondition lease == Manual }
            }
        }""",
        lambda text: checked(text).findings,
    )


def test_an_event_cannot_use_the_instant_before_an_invariant_stops_a_skill():
    assert_problems("""
        skillset r {
            resource lock { state { Free Busy } initial Free transition all }
            resource fuse { state { Whole Blown } initial Whole transition all }
            event blow { guard lock == Busy effect fuse -> Blown }
            event notice { guard fuse == Blown }
            //    ^^^^^^ warning: dead-transition except for the instant before a broken invariant
            skill go {
                start lock -> Busy
                invariant whole { guard fuse == Whole effect { fuse -> Whole lock -> Free } }
                success ok { effect lock -> Free }
            }
        }""")
