"""The checks that need no timing."""

import random
from itertools import product

import pytest

from skillset_ls.budget import Budget
from skillset_ls.text.spans import apply_edits
from tests.support.components import analysed, reading_findings
from tests.support.marked import assert_marked


def test_unreachable_states_and_stops_that_cannot_end():
    source = """
        component c {
          task t;
          activity a() {
            task t;
            codel<start> f() yield pause::start;
            codel<stop> g() yield tidy;
            codel<tidy, spare> h() yield ether;
            //          ^^^^^ error: unreachable-codel
          };
          activity b() {
            task t;
            codel<start> f() yield ether;
            codel<stop> g() yield pause::stop;
            //    ^^^^ error: cannot-stop  cannot end
          };
          activity c() {
            task t;
            codel<start> f() yield pause::start;
            codel<stop> g() yield start, ether;
            //    ^^^^ warning: cannot-stop  can lead to 'start'
            codel<old> h() yield ether; // @allow unreachable-codel
          };
        };
    """
    assert_marked(source, reading_findings)


def test_a_loop_is_graded_by_how_likely_it_is_a_fault():
    source = """
        component c {
          task no_way_out { period 1; codel<start> f() yield b;
            codel<b> g() yield start; };
          //                   ^^^^^ warning: loop-without-pause  never ends
          task lone { period 1; codel<start> f() yield start, ether; };
          //                                           ^^^^^ warning: loop-without-pause  (start -> start)
          task timed { period 1; codel<start, b> f() yield b, pause::b wcet 1 ms; };
          //                                               ^ warning: loop-without-pause
          task modes { period 1; codel<start> f() yield b, ether;
            codel<b> g() yield start; };
          //                   ^^^^^ information: loop-without-pause
          task spins { codel<start> f() yield start; };
          //                                  ^^^^^ information: loop-without-pause  never rests
          task polls { async codel<start> f() yield start; };
          task retries { codel<start> f() yield start, ether; };
          task pauses { period 1; codel<start> f() yield b; codel<b> g() yield pause::start; };
        };
    """
    assert_marked(source, reading_findings)


def test_the_fix_of_a_loop_adds_the_pause():
    text = (
        "component c { task t { period 9; codel<start> f() yield b wcet 1; codel<b> g() yield b wcet 1; }; };"
    )
    analysis = analysed(text)
    loop = next(finding for finding in analysis.findings if finding.code == "loop-without-pause")
    (fix,) = analysis.fixes(loop, Budget())
    assert apply_edits(text, fix.edits) == text.replace("g() yield b", "g() yield pause::b")


@pytest.mark.parametrize(
    ("other", "conflicts"),
    [
        ("attribute get(out data.x);", True),
        ("attribute get(out data.y);", False),
        ("attribute set(in device);", True),
        ("attribute get(out device);", False),
        ("function f() { codel g(in ::ids); };", True),
        ("task u { codel<start> g(in p) yield ether; codel<stop> h(out ::ids) yield ether; };", False),
        ("task u { codel<start> g() yield more; codel<more> h(out ::ids) yield ether; };", False),
        ("task u { codel<start> g() yield more; codel<more> h(in p) yield pause::more; };", True),
        ("task u; activity b() { task u; codel<start> g(out data) yield ether; };", True),
        ("task u; activity b() { task u; codel<start> g(out data) yield ether; interrupts a; };", False),
        ("activity b() { task t; codel<start> g(out data) yield ether; };", False),
    ],
)
def test_an_async_codel_may_not_conflict(other, conflicts):
    text = f"""component c {{
      ids {{ long device; struct s {{ long x, y; }} data; }}; port in long p; task t; {other}
      activity a() {{ task t; async codel<start> wait(in device, out data.x, in p) yield ether; }};
    }};"""
    assert [finding.code for finding in reading_findings(text)] == ["async-conflict"] * conflicts


def test_an_impossible_service_is_told_with_the_rules_that_clash():
    source = """
        component c {
          function a() { after b; };
          //                   ^ warning: impossible-service  after 'b' and 'b' must come after 'a'
          function b() { after a; };
          //                   ^ warning: impossible-service
          function c() { after a; };
          //                   ^ warning: impossible-service  it waits for
          function d() { after all; };
          //                   ^^^ warning: impossible-service  after itself
          function once() { before once; };
          function first() { before all; };
          function later() { after first, once; };
        };
    """
    assert_marked(source, reading_findings)


def accepted_services(services):
    """Plays every order of requests and ends."""
    seen, accepted = {start := (frozenset(), frozenset())}, set()
    for running, done in (pending := [start]):
        following = [(running - {name}, done | {name}) for name in running]
        for name, (kind, before, after) in services.items():
            if after <= done and not before & done:
                accepted.add(name)
                following.append((running | {name}, done) if kind == "activity" else (running, done | {name}))
        pending += set(following) - seen
        seen.update(following)
    return accepted


def test_impossible_services_are_those_that_no_order_of_requests_reaches():
    chance, verdicts = random.Random(3), set()
    for _ in range(150):
        services = {
            name: (
                chance.choice(["function", "activity"]),
                {other for other in "abcd" if chance.random() < 0.35},
                {other for other in "abcd" if chance.random() < (0.5 if other < name else 0.04)},
            )
            for name in "abcd"
        }
        text = "component c { task t;"
        for name, (kind, before, after) in services.items():
            rules = [*product(["before"], sorted(before)), *product(["after"], sorted(after))]
            body = "task t; codel<start> f() yield ether;" * (kind == "activity")
            text += f"{kind} {name}() {{ {body} {' '.join(f'{word} {other};' for word, other in rules)} }};"
        found = {finding.subject.removeprefix("c.") for finding in reading_findings(text + "};")}
        assert found == set(services) - accepted_services(services), text
        verdicts.add(len(found))
    assert verdicts >= {0, 1, 2, 3}
