"""The navigation that a language gets from its occurrences, declarations and keywords alone."""

import re
from pathlib import Path

import pytest

from skillset_ls.language.navigation import Kind, Navigation, Occurrence, RenameRefused, Role, Symbol
from skillset_ls.text.spans import SourceFile, Span

LIBRARY = SourceFile(Path("/robot/library.jobs"), "\njob stop { }\njob park { run stop }")
TEXT = """// Two lines
// @allow dead-transition: of comment, with run in it
job drive {
    job steer { run stop }
    run steer "run" run ghost
}
"""


class Jobs(Navigation):
    """`job NAME { ... }` declares a name, and `run NAME` uses it. The text includes the library twice."""

    keywords = ("job", "run")

    def __init__(self, text=TEXT, **flags):
        super().__init__(text, [Span(*match.span()) for match in re.finditer("//.*", text)], **flags)

    def occurrences(self):
        for file in (LIBRARY, None, LIBRARY):
            for match in re.finditer(r"//.*|(job|run) (\w+)", file.text if file else self.text):
                if match[1]:
                    role = Role.DECLARATION if match[1] == "job" else Role.READ
                    yield Occurrence(Span(*match.span(2), file), match[2], Kind.TASK, role)

    def declarations(self):
        for span, name, kind, role, _ in self.occurrences():
            if role is Role.DECLARATION:
                end = (
                    len(self.text) - 1
                    if name == "drive"
                    else (span.file or self).text.index("}", span.end) + 1
                )
                yield Symbol(name, kind, "job", span, Span(span.start - 4, end, span.file))


def test_a_name_leads_to_its_occurrences_in_every_file():
    start = TEXT.index("stop")
    spans = [Span(start, start + 4), Span(5, 9, LIBRARY), Span(29, 33, LIBRARY)]
    for offset in (start, start + 4):
        assert [each.span for each in Jobs().references(offset)] == Jobs().rename(offset, "halt") == spans
        assert Jobs().definitions(offset) == [spans[1]]
        assert Jobs().highlights(offset) == [(spans[0], Role.READ)]
    assert not Jobs().references(start - 1)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("steer", "park", "already declared, on line 3 of 'library.jobs'"),
        ("steer", "run", "keyword"),
        ("steer", "1st", "not a valid name"),
        ("ghost", "spirit", "not declared"),
        ("Two", "Three", "no name here"),
    ],
)
def test_a_rename_that_could_change_the_meaning_is_refused(old, new, reason):
    with pytest.raises(RenameRefused, match=reason):
        Jobs().rename(TEXT.index(old), new)


def test_a_rename_that_could_miss_a_use_is_refused():
    with pytest.raises(RenameRefused, match="errors"):
        Jobs(has_errors=True).prepare_rename(TEXT.index("steer"))


@pytest.mark.parametrize(
    ("word", "key", "reason"), [("ghost", "steer", "same way"), ("steer", "other", "several")]
)
def test_a_name_that_a_macro_or_an_include_hides_is_not_renamed(word, key, reason):
    class Preprocessed(Jobs):
        def occurrences(self):
            yield Occurrence(Span(TEXT.rindex(word), TEXT.rindex(word) + 5), key, Kind.TASK, Role.READ)
            yield from super().occurrences()

    with pytest.raises(RenameRefused, match=reason):
        Preprocessed().prepare_rename(TEXT.index("steer"))


def test_the_outline_nests_the_documents_own_declarations():
    (drive,) = Jobs().symbols()
    assert (drive.name, [child.name for child in drive.children]) == ("drive", ["steer"])


def test_folds_leave_the_closing_brace_in_view():
    lines = {
        (*(TEXT.count("\n", 0, at) for at in span[:2]), is_comment) for span, is_comment in Jobs().folds()
    }
    assert lines == {(0, 1, True), (2, 4, False), (3, 3, False)}


def test_keywords_names_and_directives_are_coloured():
    tokens = [(span.of(TEXT), kind) for span, kind, _ in Jobs().semantic_tokens(Span(0, len(TEXT)))]
    words = ["job", "drive", "job", "steer", "run", "stop", "run", "steer", "run", "ghost"]
    assert tokens == [
        ("@allow dead-transition", Kind.DIRECTIVE),
        *((word, Kind.KEYWORD if word in Jobs.keywords else Kind.TASK) for word in words),
    ]


def test_completion_offers_names_and_keywords_in_code_and_codes_in_a_directive():
    def offered(before):
        span, items, _ = Jobs().completions(TEXT.index(before) + len(before))
        return span.of(TEXT), {item.label for item in items}

    assert offered("run gh") == ("gh", {"drive", "steer", "stop", "park", "job", "run"})
    assert offered("// @al") == ("@al", {"@allow"})
    assert "dead-transition" in offered("@allow dead-")[1]
    assert offered("Two lines") == ("", set())
