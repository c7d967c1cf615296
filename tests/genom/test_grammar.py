"""The whole of dotgen and IDL is read, and a syntax error costs one finding."""

import random
import re
from fractions import Fraction
from itertools import pairwise

import pytest

from skillset_ls.language.insight import CheckResults
from skillset_ls.text.spans import Span
from tests.support.components import analysed, reading_findings
from tests.support.marked import assert_marked

EVERYTHING = r"""
#pragma masquerade ros geo::point "anything"
#pragma provides logged
module geo {
  const unsigned long long big = 0xFFul << 8 | 010 ^ ~1 & 3 % 2;
  const string<8> name = "a" "b\"c";
  const char letter = '\n';
  const boolean on = TRUE;
  const long double half = -.5e+0 * -(1.);
  const fixed price = 1.25d;
  enum axis { X, Y, Z };
  const axis up = Z;
  struct node;
  struct node { sequence<node> children; optional<sequence<string<4>, 2>> tags; };
  struct point { double x, y, cov[2][big / 100]; fixed<5, 2> cost; any extra; octet raw[4]; };
  union shape switch (axis) { case X: case ::geo::Y: point centre; default: struct box { float w; } area; };
  union flag switch (enum side { LEFT, RIGHT }) { case LEFT: unsigned short bits; };
  typedef struct pair { long long a; } couple, couples[2];
  native handle;
  exception lost { point last; }, empty;
  module inner { typedef sequence< ::geo::point > path; };
};
module geo { typedef inner::path route; };
interface logged { attribute none(); };
interface base { port out geo::point pose { doc "Where" " it is"; }; exception busy; function reset(); };
interface driver {
  extends base;
  ids { long count; };
  port in geo::route goal;
  activity go(in double speed);
};
component empty;
component arm {
  doc "An arm"; version "1.0"; lang "c"; email "a@b"; clock-rate 500 us;
  requires "genom3 >= 2.99", "x"; codels-requires "eigen3"; throws geo::lost, ::genom::serialization;
  provide driver;
  ids { geo::shape shape; struct gains { double p, i; enum mode { SOFT, HARD } mode; } k[2]; };
  ids { long in, task, ms, period, native, port; ids::gains spare; optional<geo::point> seen; };
  port multiple out string<16> log;
  task idle;
  task main {
    period 2*10ms; delay 0; priority 200; scheduling real-time; stack 64 k; throw busy;
    codel<start, again> init(out ::ids) yields pause::again, ether wcet 1.5ms;
  };
  task other { period 0.1; stack 1 M; };
  attribute set(in k[1].p = 1 : "Gain", out count =: "Count", in spare = { .mode = SOFT, .i =: "I", }) {
    validate check(local in p) wcet 1 us;
    codel apply(inout k);
  };
  attribute get(out k = { [0] = { 1, 2 : "two" }, [1] = }, out seen.x);
  function reset() {
    codel clear(out in, ids out task, in ms::in, inout port); async codel flush(); interrupts all;
  };
  activity go(in double speed = -1e-3, inout geo::couple c[2] = {}, out sequence<long> l) {
    task main; local long i, j[2]; local struct sum { double s; } total;
    after reset; before get, set; interrupt go;
    async codel<start> step(in speed, local inout c[0].a, port in goal, out total.s) yield stop;
    codel<stop> halt(in shape.area.w, out pose, out log) yield ether;
  };
};
component client {
  uses driver;
  task t { codel<start> call(remote in go, in reset, in pose, out goal) yield ether; };
};
"""


def test_every_construct_is_read_without_a_finding():
    assert reading_findings(EVERYTHING) == []
    arm = analysed(EVERYTHING).system.components[1]
    periods = {task.name: task.period and task.period.microseconds for task in arm.tasks}
    assert periods == {"idle": None, "main": 20_000, "other": 100_000}
    services = {service.name: service for service in arm.services}
    assert set(services) == {"none", "reset", "go", "set", "get"}
    locks = [(access.label, access.writes) for access in services["set"].control_codels[0].accesses]
    assert locks == [("k[1].p", True), ("count", False), ("spare", True)]
    assert [access.label for access in services["reset"].control_codels[0].accesses] == [
        "in",
        "task",
        "ms",
        "port",
    ]


@pytest.mark.parametrize(
    ("time", "microseconds"),
    [
        ("3", 3_000_000),
        ("0.1 * 3 ms", 300),
        ("7 / 2 us", 3),
        ("-(-7 / 2) us", 3),
        ("7 / 2. us", Fraction(7, 2)),
        ("one / 4 ms", 250),
        ("1 + 2 * 3 - 8 % 3 us", 5),
        ("1 << 2 + 1 | 0x10 us", 24),
        ("017 us", 15),
        ("1e-3s", 1000),
        ("c::ms ms", 4000),
    ],
)
def test_a_time_is_exact_and_its_arithmetic_is_that_of_c(time, microseconds):
    text = "const double one = 1; module c { const long ms = 4; };"
    text += f"component c {{ task t {{ period {time}; }}; }};"
    assert next(analysed(text).system.tasks).period.microseconds == microseconds


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("task t { period 5 ms };", "Expected ';' after 'ms'."),
        ("task t { period 5 sec; };", "Did you mean 's'?"),
        ("task t { perod 5 ms; };", "Did you mean 'period'?"),
        ("task t { period; };", "Expected a value"),
        ("task t { }", "Expected ';' after '}'."),
        ("task t { codel<start> f(in x) yeild ether; };", "Did you mean 'yield'?"),
        ("task t { codel<start> f(x) yield ether; };", "'in'"),
        ("task t { codel f(in x) yield ether; };", "Only a codel with a state can yield."),
        ("ids { long string; };", "'string' is a keyword of IDL"),
        ('doc "two;', "not closed on its line"),
        ("/* open", "never closed"),
    ],
)
def test_a_slip_gives_one_error_on_its_line(line, message):
    text = f"component c {{\n  ids {{ long x; }};\n  {line}\n  function g() {{ codel h(in x); }};\n}};\n"
    (finding,) = reading_findings(text)
    assert (finding.code, text.count("\n", 0, finding.span.start)) == ("syntax-error", 2)
    assert message in finding.message


def test_a_syntax_error_hides_only_the_findings_of_its_own_component():
    source = """
        component a { ids { long x }; function f() { codel g(in y); }; };
        //                       ^ error: syntax-error
        component b { ids { long x; }; function f() { codel g(in y); }; };
        //                                                       ^ error: unknown-name
    """
    assert_marked(source, reading_findings)


def test_no_mangled_text_breaks_the_reader_or_the_editor():
    chance = random.Random(16)
    words = re.findall(r"\w+|\s+|.", EVERYTHING + "#define M(a, b) b a\n// @wcet arm.go.stop 1..2 ms\n")
    for _ in range(25):
        mangled = words[:]
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(mangled))
            mangled[at : at + chance.choice([0, 1, 1, 9])] = chance.choices(words, k=chance.randint(0, 2))
        analysis = analysed(text := "".join(mangled))
        assert all(0 <= each.span.start <= each.span.end <= len(text) for each in analysis.findings)
        assert all(each.extent.covers(each.name_span) for each in analysis.navigation.symbols())
        tokens = analysis.navigation.semantic_tokens(Span(0, len(text)))
        assert all(one.span.end <= other.span.start for one, other in pairwise(tokens))
        for offset in chance.sample(range(len(text)), 3):
            assert analysis.navigation.completions(offset).span.end == offset
            analysis.insight.hover(offset, CheckResults((), {}))
