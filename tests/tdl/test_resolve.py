"""References, names, and other files."""

import pytest

from skillset_ls.languages.tdl import model
from skillset_ls.languages.tdl.document import read_document
from skillset_ls.languages.tdl.spelling import respellings
from skillset_ls.text.spans import apply_edits

TASKS = "Command a() { }\nGoal b() { }\nMonitor m() { }\nException E();\nHandler h() handles E { }\n"
LOOP = "for (int i = 1; i < n; i++)"


def read(statements):
    return read_document(f"{TASKS}Goal top() {{ {statements} }}")


def write(folder, **texts):
    for name, text in texts.items():
        (folder / f"{name}.tdl").write_text(text)
    path = folder / f"{next(iter(texts))}.tdl"
    return read_document(path.read_text(), path)


@pytest.mark.parametrize(
    ("statements", "verdict", "underlined"),
    [
        ("spawn a() with serial b;", "error unknown-name", "b"),
        ("b(); spawn a() with serial b;", "error unknown-name", "b"),
        ("f(TDL_REF(x));", "error unknown-name", "x"),
        ("x: spawn a(); x: spawn b();", "error duplicate-name", "x"),
        ("spawn a(); spawn a(); spawn b() with serial a;", "error bad-reference", "a"),
        ("x: { spawn a(); } spawn b() with serial x;", "error bad-reference", "x"),
        ("spawn a(); spawn b() with serial a[0];", "error bad-reference", "a[0]"),
        ("spawn a() with serial w; w: with (serial) spawn b();", "error bad-reference", "w"),
        (f"spawn a() with serial b; {LOOP} spawn b();", "error bad-reference", "b"),
        (f"{LOOP} {{ spawn a(); spawn b() with serial a; }}", "error bad-reference", "a"),
        ("spawn a() with serial b, wait; spawn b();", "error bad-reference", "wait"),
        ("spawn a(); spawn b(); a serial b;", "error bad-reference", "a serial b;"),
        ("a wait; spawn a();", "error bad-reference", "a wait;"),
        ("spawn a() with serial this;", "error bad-reference", "serial this"),
        ("spawn b() with disable until this expansion completed;", "error bad-reference", "disable"),
        ("spawn b() with disable until child handling completed;", "error bad-reference", "disable"),
        ("with (handler h()) spawn a();", "error bad-reference", "handler h()"),
        ("with (wait) spawn a();", "warning suspect-constraint", "wait"),
        ("with (serial, parallel) spawn a();", "warning suspect-constraint", "parallel"),
        ("spawn a(); spawn b() with disable until a;", "warning suspect-constraint", "a"),
        ("spawn a() with maximum activate 2;", "warning suspect-constraint", "maximum activate 2"),
        ("FAIL;", "warning suspect-constraint", "FAIL"),
        ("break;", "warning suspect-constraint", "break"),
        ("spawn a() with parallel;", "hint suspect-constraint", "parallel"),
        ("spawn a() with terminate in 1 after self active;", "hint suspect-constraint", "self"),
        (f"{LOOP} spawn a(); spawn b() with serial a;", "hint suspect-constraint", "a"),
        ("spawn ghost(); spawn ghost();", "information assumption", "ghost"),
        ("FAIL Ghost();", "information assumption", "Ghost"),
    ],
)
def test_findings(statements, verdict, underlined):
    document = read(statements)
    [finding] = document.findings
    assert f"{finding.severity} {finding.code}" == verdict
    shown = finding.span.of(document.text)
    assert shown == underlined or shown.startswith(f"{underlined} until")
    assert document.tasks[-1].is_error_free == (finding.severity != "error")
    assert [f.key for f in read(f"x();\n\n{statements}").findings] == [finding.key]


@pytest.mark.parametrize(
    "statements",
    [
        "spawn a(); spawn a();",
        "a serial b; spawn a(); spawn b(); a wait; a terminate;",
        "w: with (parallel) { spawn a() with serial w; }",
        "spawn b() with disable execution until child expansion completed;",
        "spawn a() with disable until this completed;",
        "TDL_BIND(f(x, y), other); TDL_BIND(node); other terminate; spawn a() with serial node;",
        f"spawn a() with serial b[0]; {LOOP} spawn b();",
        "two serial one; spawn b() with on terminate one: a(), on terminate two: a();",
    ],
)
def test_what_tdlc_accepts(statements):
    assert not read(statements).findings


@pytest.mark.parametrize(
    ("index", "meaning"),
    [(".", ("relative", 0)), ("i - 2", ("relative", -1)), ("-1", ("absolute", -1)), ("n", ("unknown", 0))],
)
def test_indexes(index, meaning):
    [loop] = read(f"{LOOP} {{ spawn a(); spawn b() with serial a[{index}]; }}").tasks[-1].model.body
    assert loop.body[1].constraints[0].reference.indexes == (model.Index(*meaning),)


def test_overloads_are_told_apart_by_their_number_of_arguments():
    tasks = "Goal f(void) { } Goal f(map<int, int> m) { } Goal f(int i, int j = g(1, 2)) { }"
    document = read_document(tasks + "Goal top() { spawn f(); spawn f(g(1, 2)); f(1, 2); }")
    assert [s.callee.keys for s in document.tasks[-1].model.body] == [("f",), ("f#2", "f#3"), ("f#3",)]


@pytest.mark.parametrize("text", ["Goal f() { } Command f(int i) { }", "Exception E(); Exception E(int i);"])
def test_names_that_cannot_be_overloaded(text):
    assert [finding.code for finding in read_document(text).findings] == ["duplicate-name"]


def test_a_circle_of_base_exceptions_is_cut():
    assert read_document("Exception A() : B(); Exception B() : A();").exceptions == {"A": "B", "B": None}


def test_helpers_are_followed_through_functions_and_macros():
    document = read_document(f"""{TASKS}
        #define GO(x) inner(x)
        void inner(int) {{ spawn a(); outer(); b(); }}
        void outer() {{ GO(1); }}
        void plain() {{ }}
        void wake(Node n) {{ TDL_RESUME_b(n); }}
        Goal top() {{ plain(); outer(); wake(n); }}""")
    calls = [(call.name, {c.name for c in call.callees}) for call in document.tasks[-1].model.body]
    assert calls == [("outer", {"a", "b"}), ("wake", set())]
    done = document.interventions
    assert (done.resumes("b"), done.resumes("a"), done.completes, done.terminates) == (
        True,
        False,
        False,
        False,
    )
    assert read("TCM_TerminateNode(n); // TDL_SUCCESS(n)\n").interventions[2:4] == (False, True)


def test_outside_a_task_nothing_can_be_named():
    [finding] = read_document(TASKS + "int main() { x: spawn a(); spawn b() with serial x; }").findings
    assert finding.code == "bad-reference"


@pytest.mark.parametrize(
    ("label", "typed", "is_preferred"),
    [
        ("approach", "aproach", True),
        ("scan", "Scan", True),
        ("step1", "step2", False),
        ("lock", "dock", False),
    ],
)
def test_respellings(label, typed, is_preferred):
    document = read(f"{label}: spawn a(); spawn b() with serial {typed};")
    [finding] = document.findings
    [fix] = respellings(document, finding)
    assert finding.message.endswith(f"Did you mean '{label}'?")
    assert fix.preferred == is_preferred
    assert not read_document(apply_edits(document.text, fix.edits)).findings


def test_using_is_followed_through_files(tmp_path):
    (tmp_path / "lib").mkdir()
    write(tmp_path / "lib", arm='#using "grip.tdl"\nGoal lift() { spawn grip(); }', grip="Command grip() { }")
    document = write(tmp_path, top="#using <lib/arm.tdl>\nGoal top() { lift(); spawn grip(); }")
    assert not document.findings
    assert [(task.model.key, task.file.path.name) for task in document.imported] == [
        ("lift", "arm.tdl"),
        ("grip", "grip.tdl"),
    ]
    assert [s.callee.keys for s in document.tasks[0].model.body] == [("lift",), ("grip",)]


def test_a_generated_header_stands_for_its_file(tmp_path):
    top = '#include "arm.H"\n#include "other.h"\nGoal top() { spawn lift(); }'
    document = write(tmp_path, top=top, arm="Goal lift() { }")
    assert (document.findings, len(document.imported)) == ((), 1)


def test_an_extern_is_found_in_the_folder_if_one_file_defines_it(tmp_path):
    top = "extern Goal lift();\nCommand own() { }\nGoal top() { spawn lift(); spawn own(); }"
    document = write(tmp_path, top=top, arm="Goal lift() { spawn own(); }\nGoal own() { }")
    assert not document.findings
    assert [s.callee.keys for s in document.tasks[1].model.body] == [("lift",), ("own",)]
    assert document.imported[0].model.body[0].callee.keys == ("own#2",)
    assert document.files.is_current()
    (tmp_path / "rival.tdl").write_text("Goal lift() { }")
    assert not document.files.is_current()
    [finding] = read_document(top, document.path, document).findings
    assert "'arm.tdl' and 'rival.tdl', so it is assumed to complete" in finding.message


def test_what_another_file_lacks_is_told_where_it_is_needed(tmp_path):
    arm = "Goal lift() { spawn ghost(); }\nGoal unused() { spawn other(); }"
    document = write(tmp_path, top='#using "arm.tdl"\nGoal top() { spawn lift(); }', arm=arm)
    [finding] = document.findings
    assert "'ghost', which 'arm.tdl' needs" in finding.message
    assert finding.span[:2] == (0, len('#using "arm.tdl"'))


def test_a_document_is_stale_once_a_missing_file_appears_but_not_when_it_is_saved(tmp_path):
    document = write(tmp_path, top='#using "arm.tdl"\nGoal top() { }')
    assert "'arm.tdl' cannot be read. There is no such file." in document.findings[0].message
    document.path.write_text("")
    assert document.files.is_current()
    (tmp_path / "arm.tdl").write_text("")
    assert not document.files.is_current()
