"""The edits that fixes are made of."""

import pytest

from skillset_ls.languages.tdl.document import read_document
from skillset_ls.languages.tdl.editing import adding, removing, retargeting
from skillset_ls.text.spans import apply_edits

HEAD = "Monitor a() { }\nMonitor b() { }\nGoal top() {\n  x: spawn a();\n"


def edited(statements, site_text, edit):
    document = read_document(f"{HEAD}{statements}}}")
    task = document.tasks[-1]
    site = next(n for n in range(1, len(task.places)) if task.span(n).of(document.text) == site_text)
    text = apply_edits(document.text, edit(task, site))
    assert read_document(text).tasks[-1].is_error_free
    return text.removeprefix(HEAD).removesuffix("}")


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("spawn b() with serial x;", "spawn b();"),
        ("spawn b()\n  with serial x; // why\n", "spawn b(); // why\n"),
        ("spawn b() with serial x, wait;", "spawn b() with wait;"),
        ("spawn b() with wait,\n  serial x;", "spawn b() with wait;"),
        ("spawn b() with wait, serial x, expand first;", "spawn b() with wait, expand first;"),
        ("spawn b() with wait, // why\n  serial x;", "spawn b() with wait // why\n  ;"),
        ("spawn b() with\n  serial x, // why\n  wait;", "spawn b() with\n  // why\n  wait;"),
        ("spawn b() with /* why */ serial x;", "spawn b() /* why */;"),
        ("with (serial x) { spawn b(); }", "with (parallel) { spawn b(); }"),
        ("WITH (serial x, serial) spawn b();", "WITH (serial) spawn b();"),
        ("  b serial x;\n  spawn b();", "  spawn b();"),
        ("  b serial x; // why\n  spawn b();", "  // why\n  spawn b();"),
        ("if (c) b serial x; spawn b();", "if (c) { } spawn b();"),
    ],
)
def test_removing(before, after, line_end):
    result = edited(
        before.replace("\n", line_end), "serial x", lambda task, site: removing(task.tree, task.places[site])
    )
    assert result == after.replace("\n", line_end)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("serial", "serial x"),
        ("sequential_handling previous", "sequential_handling x"),
        ("terminate in 2 after a /* why */ completed", "terminate in 2 after x /* why */ completed"),
        ("wait", "wait"),
    ],
)
def test_retargeting(before, after):
    result = edited(
        f"spawn b() with {before};", before, lambda task, site: retargeting(task.places[site], "x")
    )
    assert result == f"spawn b() with {after};"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("spawn b();", "spawn b() with terminate at x completed;"),
        ("spawn b() with serial /* why */;", "spawn b() with serial, terminate at x completed /* why */;"),
        ("SPAWN b();", "SPAWN b() WITH TERMINATE AT x COMPLETED;"),
    ],
)
def test_adding(before, after):
    assert (
        edited(before, before[:7], lambda task, site: adding(task.places[site], "terminate at x completed"))
        == after
    )


def test_the_sites_of_a_resume_lead_to_it():
    text = "Resume top() { spawn top() with wait; }\nGoal top() { POSTPONE; }"
    [task] = read_document(text).tasks
    [[spawn]] = task.model.resumes
    assert task.span(spawn.site).of(text) == "spawn top"
    assert task.statement_span(spawn.constraints[0].site).of(text) == "spawn top() with wait;"
