"""What is not a TDL program gets one clear message."""

import os

import pytest

from skillset_ls.languages.tdl.document import read_document
from skillset_ls.languages.tdl.syntax.tree import MAX_DEPTH
from skillset_ls.syntax.tree import MAX_SYNTAX_ERRORS
from skillset_ls.text.decoding import MAX_BYTES
from skillset_ls.text.files import MAX_FILES


def only(text, path=None):
    [finding] = read_document(text, path).findings
    return finding.message


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("; a verb's type\nverb := word &\n  [ HEAD #h, ARGS < [ X #h ] > ].\n", "HPSG"),
        ('dog_n := noun & [ STEM < "dog" > ].', "HPSG"),
        ('<?xml version="1.0"?>\n<TODOLIST><TASK TITLE="Goal one (draft)"/></TODOLIST>', "XML"),
        (";; sales\n[Report: Sales]\n  Form: Sales\n[#Menu: Gateway]\n", "not checked"),
        ("[Report: Sales]\n  Form: Sales\n", "Tally"),
        ("Package ping {\n  Type Message;\n  Gate Type g accepts Message;\n}", "ETSI"),
        ("Buy milk, and call the plumber", "neither TDL nor C++"),
    ],
)
def test_other_languages(text, language):
    assert language in only(text)


@pytest.mark.parametrize("text", ["", "// nothing\n", "int main() { }", "/*\nx := y\n*/\nint x;"])
def test_a_file_with_no_tasks_is_correct(text):
    assert not read_document(text).findings


@pytest.mark.parametrize(
    ("tail", "message"),
    [("/* a", "'*/'"), ("#if 0\n", "'#endif'"), ('R"x(', "string"), ("namespace n {", "'}'")],
)
def test_what_runs_to_the_end_of_the_file(tail, message):
    assert message in only(f"Goal a() {{ }}\n{tail}\nGoal b() {{ }}")


@pytest.mark.parametrize(
    "nesting", ["{" * 50_000 + "}" * 50_000, "if (x) ; else " * 5_000 + ";"], ids=["{", "if"]
)
def test_nesting_has_a_stated_limit(nesting):
    assert f"limit of {MAX_DEPTH}" in only(f"Goal a() {{ {nesting} }}")


def test_nesting_up_to_the_limit_is_read():
    def nested(depth):
        return f"Goal a() {{ {'if (x) { y(); ' * depth} spawn a(); {'}' * depth} }}"

    document = read_document(nested(MAX_DEPTH))
    assert not document.findings
    assert read_document(document.text + " ", None, document).tasks[0].model is document.tasks[0].model
    assert "limit" in only(nested(MAX_DEPTH + 1))


def test_brackets_in_cpp_have_no_limit():
    assert not read_document(f"Goal a() {{ x = {'(' * 50_000}{')' * 50_000}; }}").findings


def test_errors_are_capped():
    findings = read_document("".join(f"Goal g{n}() {{ spawn; }}\n" for n in range(200))).findings
    assert len(findings) == MAX_SYNTAX_ERRORS + 1


def test_a_circle_of_using(tmp_path):
    (tmp_path / "b.tdl").write_text('#using "a.tdl"\nGoal b() { spawn a(); }')
    text = '#using "b.tdl"\nGoal a() { spawn b(); }'
    assert "'a.tdl' and 'b.tdl' use each other in a circle" in only(text, tmp_path / "a.tdl")
    assert "uses itself" in only('#using "./a.tdl"\nGoal a() { }', tmp_path / "a.tdl")


@pytest.mark.parametrize("cause", ["pipe", "folder", "larger than", "binary"])
def test_a_used_file_that_cannot_be_read(tmp_path, cause):
    other = tmp_path / "b.tdl"
    if cause == "pipe" and not hasattr(os, "mkfifo"):
        pytest.skip("this system has no named pipes")
    {
        "pipe": lambda: os.mkfifo(other),
        "folder": other.mkdir,
        "larger than": lambda: other.write_bytes(b" " * (MAX_BYTES + 1)),
        "binary": lambda: other.write_bytes(bytes(range(32)) * 9 + b"\xff"),
    }[cause]()
    assert cause in only('#using "b.tdl"\nextern Goal b();\nGoal a() { }', tmp_path / "a.tdl")


def test_a_name_that_no_file_can_have(tmp_path):
    assert "cannot be read" in only('#using "a\0b"\nGoal a() { }', tmp_path / "a.tdl")


def test_the_number_of_files_has_a_stated_limit(tmp_path):
    for number in range(MAX_FILES + 2):
        (tmp_path / f"{number}.tdl").write_text(f'#using "{number + 1}.tdl"')
    assert f"The limit is {MAX_FILES} files" in only('#using "0.tdl"\nGoal a() { }', tmp_path / "a.tdl")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_a_used_file_in_another_encoding(tmp_path, encoding):
    (tmp_path / "b.tdl").write_bytes("// café\r\nGoal b() { }\r\n".encode(encoding))
    assert not read_document('#using "b.tdl"\nGoal a() { spawn b(); }', tmp_path / "a.tdl").findings
