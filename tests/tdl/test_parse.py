"""Correct TDL, and the C++ around it."""

import json

import pytest

from skillset_ls.diagnostics.rules import Severity
from skillset_ls.languages.tdl import model
from skillset_ls.languages.tdl.document import read_document
from skillset_ls.text.decoding import read_source
from tests.support.shared import SHARED, needs_shared

TASKS = "Command a() { }\nCommand b() { }\nMonitor m() { }\nException E();\nHandler h() handles E { }\n"


def clean(text):
    document = read_document(text)
    assert [finding.message for finding in document.findings] == []
    assert all(task.is_error_free for task in document.tasks)
    return document


def body(statements):
    return clean(f"{TASKS}Goal top() {{ {statements} }}").tasks[-1].model.body


def shape(statements):
    def one(s):
        match s:
            case model.Spawn() | model.Call():
                return f"{type(s).__name__.lower()} {s.callee.name}"
            case model.If():
                return f"if[{shape(s.then)}|{shape(s.otherwise)}]"
            case model.Loop() | model.Switch() | model.With():
                return f"{type(s).__name__.lower()}[{shape(s.body)}]"
            case model.Jump():
                return s.kind
        return type(s).__name__.lower()

    return " ".join(map(one, statements))


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("SPAWN a(); sPaWn b(1, f(2));", "spawn a spawn b"),
        ("if (x) if (y) spawn a(); else spawn b();", "if[if[spawn a|spawn b]|]"),
        (
            "switch (x) { case p ? 1 : 2: case K::L: spawn a(); break; default: ; }",
            "switch[case case spawn a break case]",
        ),
        ("do { spawn a(); continue; } while (x); while (y) b();", "loop[spawn a continue] loop[call b]"),
        ("with (serial) for (auto& x : xs) spawn a();", "with[loop[spawn a]]"),
        ("if (x) return; if (y) FAIL E(); POSTPONE;", "if[success|] if[fail|] postpone"),
        ("m activate; spawn m(); TRIGGER(); exit(1);", "constrain spawn m trigger exit"),
        ("int v[] = {1, 2}; auto f = [&](int i) { return i; }; x = y ? z : w;", ""),
        ("for (;;) { if (x) break; } switch (x) { case 1: break; } if (x) y();", ""),
        ("while (1) y();", "loop[]"),
        ('log("spawn a(); }", \'}\', R"x(")spawn)x", 1\'000); /* spawn a(); */', ""),
        ("\n#define X \\\n spawn a(); {\n#if 0\n it's { not code\n#endif\n", ""),
        ("list.a(); Thing a(3); other::b();", ""),
        ("int r = f(a()); if (b()) x();", "call a call b"),
        ("x && a();", "if[call a|]"),
        ("spawn a(b());", "call b spawn a"),
        ("for (a(); b(); a()) ;", "call a loop[call b if[break|] call a]"),
        ("return a();", "call a success"),
    ],
)
def test_statements(statements, expected):
    assert shape(body(statements)) == expected


@pytest.mark.parametrize(
    "written", ["disable until", "DISABLE__UNTIL", "DisableUntil", "disable /* a */ handling // b\n until"]
)
def test_joined_keywords(written):
    [constraint] = body(f"spawn a(); spawn b() with {written} a planning enabled;")[1].constraints
    event = model.Event(model.Reference("unit", "a", 0), "expansion", "start")
    assert constraint == model.Timed(2, "disable", event, delayed=False)


def test_every_constraint():
    [spawn, _] = body(
        "spawn m() with expand_first, delay expansion, sequential achievement, serial a, period 0:0:1.5,"
        " maximum activate 2, maximum trigger n + 1, disable execution for (int) t after a completed,"
        ' terminate at 12:00:00, activate, exception handler h(), on terminate bye: spawn b(), on "agent",'
        " name label, parent node; spawn a();"
    )
    a = model.Reference("unit", "a", 14)
    assert spawn.constraints == (
        model.Flag(1, "expand first"),
        model.Flag(2, "delay expansion"),
        model.Sequential(3, "execution", model.Reference("previous", "previous")),
        model.Sequential(4, None, a),
        model.Flag(5, "period"),
        model.Maximum(6, "activate", 2),
        model.Maximum(7, "trigger", None),
        model.Timed(8, "disable", model.Event(a, "execution", "end"), True, "execution"),
        model.Timed(9, "terminate", None, True),
        model.Timed(10, "activate", None, False),
        model.Attached(11, "handler", model.Callee("h", ("h",), "handler")),
        model.Attached(12, "on terminate", model.Callee("b", ("b",), "command"), ("bye",)),
        model.Flag(13, "parent"),
    )


def test_declarations_among_cpp():
    document = clean("""
        #include <map>
        extern "H" { struct Pose { double x; }; }
        distributed typedef struct P { int a; } P_TYPE;
        template <class T, int N = 2> struct Box : Base<T> { T get() const { return t; } T t{}; };
        enum class Mode { Goal, Command };
        auto twice = [](int x) { Command c(3); return x; };
        DECLARE_THINGS(robot)
        namespace robot::arm {
        class Arm final : public Part {
         public:
          Arm() : joints{0}, n(1) { }
          extern Goal lift(int height);
          virtual Command grip() { }
        };
        }
        Goal robot::arm::Arm::lift(int height = 2) delay expansion { spawn this->grip(); }
        persistent threaded Monitor look(in int a, out int &b)
            with persistent std::map<int, int> seen, persistent int two[] = {1, 2}, serial, period 1 { }
        static Exception Slip(int n) with format "{int}";
        Exception Drop() : Slip(1);
        Exception Handler mop() maximum activate 1, handles Drop { FAIL; }
        Resume look(int x) { spawn arms[0].left()->lift(); }
        int main() { try { pool.spawn(f); spawn look(1, x) with wait; } catch (...) { throw; } }
    """)
    tasks = {task.model.key: task.model for task in document.tasks}
    assert list(tasks) == ["robot::arm::Arm::grip", "robot::arm::Arm::lift", "look", "mop"]
    assert tasks["robot::arm::Arm::lift"].body[0].callee.keys == ("robot::arm::Arm::grip",)
    assert tasks["look"].resumes[0][0].callee.keys == ("robot::arm::Arm::lift",)
    assert (tasks["mop"].handles, document.exceptions) == ("Drop", {"Slip": None, "Drop": "Slip"})
    [start] = document.entry_points
    assert (start.function, [c.kind for c in start.statement.constraints]) == ("main", ["wait"])


@pytest.mark.parametrize(
    ("header", "runs_first", "constant"),
    [
        ("for (int i = 0; i < 2; i++)", True, None),
        ("for (i = 2; i < 2; i++)", False, None),
        ("for (i = 0; i < 2 && x; i++)", False, None),
        ("for (;;)", False, True),
        ("while (TRUE)", False, True),
        ("while (0)", False, False),
    ],
)
def test_loop_headers(header, runs_first, constant):
    [loop] = body(f"{header} spawn a();")
    assert (loop.runs_first, loop.constant) == (runs_first, constant)


def test_plain_cpp_does_not_move_sites():
    plain = "if (x) { y(); } for (;;) { if (z) break; } // note\n"
    assert body("spawn a(); spawn b() with serial a;") == body(
        f"{plain} spawn a(1); {plain} spawn  b() with serial a;"
    )


@needs_shared
def test_the_public_programs_have_no_error():
    paths = sorted((SHARED / "corpus/tdl/cmu").glob("*.tdl"))
    assert paths
    for path in paths:
        document = read_document(read_source(path).text, path)
        assert not [finding.message for finding in document.findings if finding.severity.fails], path
        assert document.tasks and all(task.is_error_free for task in document.tasks), path


@needs_shared
def test_exactly_the_programs_that_tdlc_rejects_get_an_error():
    runs = json.loads((SHARED / "corpus/tdl/runs.json").read_text())
    for case in runs["cases"]:
        document = read_document(f"{runs['prelude']}Goal top() {{ {case['body']} }}")
        has_error = any(finding.severity is Severity.ERROR for finding in document.findings)
        assert has_error == (case["outcome"] == "rejected") != document.tasks[-1].is_error_free, case
