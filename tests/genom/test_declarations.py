"""The checks that genom3 makes on reading."""

import pytest

from skillset_ls.budget import Budget
from skillset_ls.text.spans import apply_edits
from tests.support.components import analysed, reading_findings
from tests.support.marked import assert_marked

COMPONENT = """
struct pair {{ double x, y; }};
interface server {{ function serve(); }};
component c {{
  uses server;
  ids {{ pair gain; double both, list[2]; }};
  port in pair goal;
  port out pair pose;
  port out double both;
  task main;
  {}
}};
"""
INVALID, UNKNOWN, DUPLICATE = "invalid-declaration", "unknown-name", "duplicate-name"


def activity(*codels):
    return f"activity a() {{ task main; {' '.join(codels)} }};"


def start(arguments):
    return activity(f"codel<start> f({arguments}) yield ether;")


@pytest.mark.parametrize(
    ("declaration", "code", "marked", "message"),
    [
        (activity("codel<go> f() yield ether;"), INVALID, "a", "no 'start' state"),
        (activity(), INVALID, "a", "no 'start' state"),
        ("task t { codel<stop> f() yield ether; };", INVALID, "t", "no 'start' state"),
        (activity("codel<start> f() yield ether;" * 2), DUPLICATE, "start", "has a codel already"),
        (activity("codel<start> f() yield nxt;", "codel<next> g() yield ether;"), UNKNOWN, "nxt", "'next'?"),
        (activity("codel<start> f() yield pause::later;"), UNKNOWN, "later", "no state 'later'"),
        (activity("codel<start> f() yield pause;"), INVALID, "pause", "needs the state"),
        (activity("codel<start> f() yield pause::ether;"), INVALID, "pause::ether", "cannot resume"),
        (activity("codel<start> f() yield wait::start, ether;"), INVALID, "wait::start", "yields a state"),
        (activity("codel<start, ether> f() yield ether;"), INVALID, "ether", "can have no codel"),
        (activity("codel f();"), INVALID, "f", "needs a state"),
        ("function s() { codel<start> f() yield ether; };", INVALID, "<start>", "has no state"),
        ("attribute s() { codel<start> f() yield ether; };", INVALID, "<start>", "has no state"),
        ("activity a() { codel<start> f() yield ether; };", INVALID, "a", "names no task"),
        ("activity a() { task mian; codel<start> f() yield ether; };", UNKNOWN, "mian", "'main'?"),
        ("function s() { task main; };", INVALID, "task", "belongs in an activity"),
        ("function s() { period 1 s; };", INVALID, "period", "belongs in a task"),
        ("extends server;", INVALID, "extends", "belongs in an interface"),
        (start("out goal"), INVALID, "out goal", "an input port"),
        (start("inout goal"), INVALID, "inout goal", "an input port"),
        (start("in goal.x"), INVALID, "in goal.x", "as a whole"),
        ("function s() { codel f(in goal); };", INVALID, "in goal", "Only a codel with a state"),
        ("function s() { validate f(in serve); };", INVALID, "in serve", "remote service"),
        (start("in both"), INVALID, "both", "Put 'ids' or 'port' before"),
        (start("in gian"), UNKNOWN, "gian", "'gain'?"),
        (start("ids in goal"), UNKNOWN, "goal", "It is a port"),
        (start("in gain.z"), UNKNOWN, "z", "no member 'z'"),
        (start("in gain[0]"), INVALID, "[0]", "takes no index"),
        (start("in list[2]"), INVALID, "[2]", "past the end"),
        (start("port in ::ids"), INVALID, "port in ::ids", "needs a name"),
        ("attribute s(in gains);", UNKNOWN, "gains", "'gain'?"),
        ("attribute s(in gain = { .z = 1 });", UNKNOWN, "z", "no member 'z'"),
        ("function s() { codel f(in gain); codel f(); };", "codel-mismatch", "f", "0 parameters here"),
        ("function s() { codel f(in gain); codel f(out gain); };", "codel-mismatch", "f", "'out'"),
        ("function s() { codel f(in gain); codel f(in gain.x); };", "codel-mismatch", "f", "'double'"),
        ("function s() { interrupts t; };", UNKNOWN, "t", "no service 't'"),
        ("function s() { throws failed; };", UNKNOWN, "failed", "no exception"),
        ("function s() { throws pair; };", INVALID, "pair", "an exception is needed"),
        ("function s(in long n, out long n);", DUPLICATE, "n", "already declared"),
        ("task main;", DUPLICATE, "main", "as a task"),
        ("ids { long gain; };", DUPLICATE, "gain", "already declared"),
        ("provides srever;", UNKNOWN, "srever", "'server'?"),
        ("port in c::pear p;", UNKNOWN, "pear", "no type 'pear' in 'c'"),
        ("task t { period 0 ms; };", INVALID, "0 ms", "is zero"),
        ("task t { period 1 / 50 s; };", INVALID, "1 / 50 s", "rounds down"),
        ("task t { period -1; };", INVALID, "-1", "negative"),
        ('task t { period "1"; };', INVALID, '"1"', "must be a number"),
        ("task t { period tick ms; };", UNKNOWN, "tick", "no constant"),
        ("task t { period 1 / 0; };", INVALID, "1 / 0", "divides by zero"),
        ("task t { period 1e999999999; };", INVALID, "1e999999999", "out of range"),
        ("task t { period 1 << 99999999999; };", INVALID, "1 << 99999999999", "A shift"),
        ("task t { period 09; };", INVALID, "09", "octal"),
        ("task t { period 1; period 2; };", INVALID, "period", "a second 'period'"),
        ("task t { priority 256; };", INVALID, "256", "to 255"),
        ("const long n = 0.5;", INVALID, "0.5", "whole numbers"),
        ('const long n = "a";', INVALID, '"a"', "not of the type"),
    ],
)
def test_a_fault_gives_one_error(declaration, code, marked, message):
    text = COMPONENT.format(declaration)
    (finding,) = reading_findings(text)
    assert (finding.code, finding.severity, finding.span.of(text)) == (code, "error", marked)
    assert message in finding.message


def test_one_function_may_take_other_names_of_the_same_types():
    text = COMPONENT.format(
        "typedef double real; function s(in real r) { codel f(in gain.x); codel f(in r); };"
    )
    assert reading_findings(text) == []


def test_uses_reverses_the_ports_of_an_interface():
    source = """
        interface i { port out long reading; };
        component a { provides i; task t { codel<start> f(out reading) yield ether; }; };
        component b { uses i; task t { codel<start> f(out reading) yield ether; }; };
        //                                            ^^^^^^^^^^^ error: invalid-declaration
    """
    assert_marked(source, reading_findings)


def test_a_missing_include_excuses_only_what_it_could_declare():
    source = """
        #include "far/away.gen"
        //       ^^^^^^^^^^^^^^ information: missing-include  'wrench' is taken to be a port
        component c {
          ids { far::pose pose; long count[far::size]; };
          task t {
            period far::tick ms;
            codel<start> f(in pose.a.b[3], in wrench, ids in other, in count[9].x)
            //                                               ^^^^^ error: unknown-name
            //                                                                  ^ error: unknown-name
              yield gone;
            //      ^^^^ error: unknown-name
            throws far::failed, failed;
          };
        };
        component d {
          provides far_interface;
          attribute get(out inherited);
          activity a() { task theirs; after their_service; codel<start> f(ids in inherited) yield ether; };
        };
    """
    assert_marked(source, reading_findings)


def test_a_slip_has_a_preferred_fix():
    analysis = analysed(COMPONENT.format(start("in gian")))
    finding = next(finding for finding in analysis.findings if finding.suggestion)
    (fix,) = analysis.fixes(finding, Budget())
    assert fix.preferred
    assert apply_edits(analysis.text, fix.edits) == COMPONENT.format(start("in gain"))
