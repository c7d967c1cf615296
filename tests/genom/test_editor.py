"""Navigation, completion and hovers."""

import pytest

from skillset_ls.language.insight import CheckResults
from skillset_ls.language.navigation import Kind, RenameRefused
from skillset_ls.server.markup import plain_text
from skillset_ls.text.spans import Span
from tests.support.components import analysed, analysed_files, placed

TYPES = """
#define RATE 5
module geo { const long tick = RATE; struct point { double x, y; }; exception lost; };
interface located { port out geo::point pose; };
component camera {
  port in geo::point pose;
  task grab { period 40 ms; codel<start> snap(in pose) yield pause::start; };
};
"""
ARM = """// @run arm.move
#include "geo.gen"
component arm {
  provides located;
  ids { geo::point goal; long task; };
  port in double force { doc "In newtons"; };
  attribute aim(in goal.x) { validate check(in x); };
  task main { period geo::tick ms; delay RATE ms; };
  task watch { codel<start> look(in goal.y, in task) yield pause::start; };
  activity move(in double speed) {
    task main;
    codel<start> plan(in speed, inout goal, out pose) yield drive wcet 500 us;
    codel<drive> step(in force) yield pause::drive, ether;
    /*here*/
  };
};
"""


@pytest.fixture
def arm(tmp_path):
    return analysed_files(tmp_path, {"arm.gen": ARM, "geo.gen": TYPES})


def at(marked):
    return ARM.index(marked.replace("|", "")) + marked.index("|")


@pytest.mark.parametrize(
    ("cursor", "file", "line"),
    [
        ("geo::|tick", "geo.gen", "module geo"),
        ("goal.|y", "geo.gen", "module geo"),
        ("out |pose", "geo.gen", "interface located"),
        ("delay |RATE", "geo.gen", "#define RATE"),
        ('"|geo.gen"', "geo.gen", ""),
        ("arm.|move", None, "  activity move"),
        ("pause::|drive", None, "    codel<drive>"),
        ("in |task)", None, "  ids"),
        ("    task |main", None, "  task main"),
    ],
)
def test_definitions(arm, cursor, file, line):
    (span,) = arm.navigation.definitions(at(cursor))
    text = span.file.text if span.file else ARM
    assert placed(arm, span)[0] == file
    assert text[text.rfind("\n", 0, span.start) + 1 :].startswith(line)


def test_references_and_renames_cross_includes_and_comments(arm):
    navigation = arm.navigation
    found = [(*placed(arm, span), role.name) for span, role in navigation.references(at("goal.|x"))]
    assert found == [(None, "x", "WRITE"), (None, "x", "READ"), ("geo.gen", "x", "DECLARATION")]
    assert [span.start for span in navigation.rename(at("activity |move"), "go")] == [
        at("arm.|move"),
        at("y |move"),
    ]
    with pytest.raises(RenameRefused, match="its meaning"):
        navigation.rename(at("<|start> plan"), "begin")
    with pytest.raises(RenameRefused, match="already declared"):
        navigation.rename(at("task |watch"), "main")


def test_the_outline(arm):
    def shape(symbol):
        return (symbol.name, *map(shape, symbol.children)) if symbol.children else symbol.name

    assert list(map(shape, arm.navigation.symbols())) == [
        (
            "arm",
            ("ids", "goal", "task"),
            "force",
            ("aim", "check"),
            "main",
            ("watch", "look"),
            ("move", "plan", "step"),
        )
    ]


def test_a_keyword_that_is_a_name_is_coloured_as_one(arm):
    kinds = {token.span.start: token.kind for token in arm.navigation.semantic_tokens(Span(0, len(ARM)))}
    cursors = ["long |task", "|task main", "|@run", "arm.|move", "in |force", "|ether"]
    expected = [Kind.DATA, Kind.KEYWORD, Kind.DIRECTIVE, Kind.TASK, Kind.RESOURCE, Kind.KEYWORD]
    assert [kinds[at(cursor)] for cursor in cursors] == expected


@pytest.mark.parametrize(
    ("typed", "labels"),
    [
        ("codel<stop> f(in ", "goal task speed force pose"),
        ("codel<stop> f(in speed, out g", "goal task speed pose"),
        ("codel<stop> f(port in ", "force pose"),
        ("validate f(in ", "goal task speed"),
        ("codel<stop> f(in goal.", "x y"),
        ("codel<stop> f(in ::", "ids"),
        ("codel<stop> f(", "ids in inout local out port remote"),
        ("codel<stop> f() yield pause::", "start drive stop"),
        ("codel<stop> f() yield ether, ", "start drive stop pause::start pause::drive pause::stop ether"),
        ("codel<stop> f() yield ether wcet 5", "ms s us"),
        ("codel<stop> f() yield ether wcet geo::", "tick point lost"),
        ("codel<", "stop"),
        ("task ", "main watch"),
        ("interrupts aim, ", "aim move all"),
        ("throw geo::", "tick point lost"),
        ("i", "codel<state> after async before codel doc interrupt local task throw validate"),
        ('doc "in ', ""),
        ("}; provides ", "located"),
        ("}; attribute get(out ", "goal task"),
        ("}; task t { p", "codel<state> async codel delay doc period priority scheduling stack throw"),
        ("// @", "@platform @run @wcet @delay @allow"),
        ("// @run arm.m", "arm.move"),
        ("// @delay ", "camera.grab arm.main"),
        ("// @wcet arm.", "camera.grab.start arm.watch.start arm.move.start arm.move.drive"),
        ("// @platform cores=2 durations=exact ", "policy=edf policy=hrrn policy=fcfs policy=sjf"),
    ],
)
def test_completion(arm, typed, labels):
    analysis = analysed(ARM.replace("/*here*/", typed), arm.options.path)
    items = analysis.navigation.completions(at("|/*here*/") + len(typed)).items
    assert [item.label for item in items] == labels.split()


def hover(analysis, cursor):
    return plain_text(analysis.insight.hover(at(cursor), CheckResults((), {})).blocks)


def test_the_hover_of_a_codel_lists_what_it_conflicts_with(arm):
    text = hover(arm, "|plan(")
    assert "runs in the task main, for at most 0.5 ms" in text
    assert [line.lstrip("- ") for line in text.splitlines()[-3:]] == [
        "camera.grab.start (task grab) reads the port pose",
        "arm.watch.start (task watch) reads goal.y",
        "arm.aim (control task) writes goal.x",
    ]
    assert text == hover(arm, "|codel<start> plan") == hover(arm, "<|start> plan")
    assert "conflicts with no codel" in hover(arm, "yield |drive")
    assert "arm.aim" not in hover(arm, "|look(")


def test_the_hovers_of_other_names(arm):
    assert hover(arm, "geo::|tick") == "constant tick: long = 5"
    assert "every 5 ms" in hover(arm, "task |main")
    assert "In newtons" in hover(arm, "in |force")
    assert "arm.watch.start reads goal.y" in hover(arm, "point |goal")
