"""Reading after an edit gives what a fresh reading gives, and keeps what the edit did not touch."""

import random
from itertools import pairwise

import pytest

from skillset_ls.languages.tdl.document import read_document
from skillset_ls.languages.tdl.navigation import TdlNavigation
from skillset_ls.languages.tdl.suppressions import TdlSuppressions
from skillset_ls.text.spans import Span

TEXT = """#include <stdio.h>
Exception Jam(int n);
namespace arm {
Command grip(int force = 1) { if (force > 3) FAIL Jam(force); }
};
Monitor watch() with period 0:0:1.5, maximum trigger 1 { TRIGGER(); }
Exception Handler free() handles Jam { log("%d }", Jam.n); }
Goal fetch()
{
  // @allow deadlock
  look: spawn watch() with terminate at hold[0] completed;
  with (serial) for (int i = 0; i < 2; i++) {
    hold: spawn arm::grip(i) with exception handler free();
    switch (i) { case 0: break; default: helper(); }
  }
  look wait;
}
Resume fetch() { do spawn watch(); while (again()); }
void helper() { spawn watch() with disable for 2; }
int main() { fetch(); }
"""
INSERTS = [
    *"{}()[];:,\"'\n#. x",
    *("/*", "*/", "//", "::", "\n#if 0\n", "\n#endif\n", '\n#using "x"\n', "// @allow deadlock\n"),
    *(
        " spawn ",
        " with ",
        " Goal g() ",
        " else ",
        " handler ",
        " serial ",
        " extern ",
        " TDL_BIND",
        " class ",
    ),
]


def summary(document):
    tasks = [(task.model, task.is_error_free, task.extent, task.places) for task in document.tasks]
    return (
        document.tree,
        document.findings,
        tasks,
        document.exceptions,
        document.entry_points,
        document.interventions,
    )


def mutated(text, rng):
    start = rng.randrange(len(text) + 1)
    end = start + rng.choice([0, 0, 1, 1, 4, 30])
    return text[:start] + rng.choice(["", rng.choice(INSERTS)]) + text[end:]


@pytest.mark.parametrize("seed", range(8))
def test_random_edits(seed):
    rng = random.Random(seed)
    document = read_document(TEXT)
    assert not document.findings
    for step in range(40):
        text = mutated(document.text if step % 8 else TEXT, rng)
        document = read_document(text, None, document)
        assert summary(document) == summary(read_document(text))
        assert all(Span(0, len(text)).covers(finding.span) for finding in document.findings)
        assert all(task.is_error_free for task in document.tasks) or any(
            f.severity.fails for f in document.findings
        )
        suppressions, navigation = TdlSuppressions(document), TdlNavigation(document)
        assert all(finding.code == "bad-directive" for finding in suppressions.findings)
        semantic_tokens = navigation.semantic_tokens(Span(0, len(text)))
        assert all(a.span.end <= b.span.start for a, b in pairwise(semantic_tokens))
        assert all(symbol.name and symbol.extent.covers(symbol.name_span) for symbol in navigation.symbols())
        assert all(fold.span.start <= fold.span.end for fold in navigation.folds())
        for offset in rng.sample(range(len(text) + 1), 5):
            assert navigation.completions(offset).span.end == offset


def test_only_the_touched_declaration_is_parsed_again():
    old = read_document(TEXT)
    new = read_document(TEXT.replace("TRIGGER();", "SUCCESS;"), None, old)
    pieces = zip(old.tree.pieces, new.tree.pieces, strict=True)
    assert [b.piece.node.child("SCOPED").text for a, b in pieces if a.piece is not b.piece] == ["watch"]
    assert [b.model.key for a, b in zip(old.tasks, new.tasks, strict=True) if a.model is not b.model] == [
        "watch"
    ]


def test_a_change_to_plain_cpp_keeps_every_model():
    old = read_document(TEXT)
    new = read_document(TEXT.replace("look wait;", "if (x) y(); /* z */ look  wait;"), None, old)
    assert all(a.model is b.model for a, b in zip(old.tasks, new.tasks, strict=True))
