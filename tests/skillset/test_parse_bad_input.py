import random

import pytest

from skillset_ls.languages.skillset.document import read_document
from skillset_ls.syntax.tree import MAX_SYNTAX_ERRORS
from tests.support.front_end import RESOURCE, ROVER, findings_of, model_of


@pytest.mark.parametrize(
    ("text", "severity", "fragment"),
    [
        ("", "warning", "no skillset here"),
        ("\ufeff// soon\n/* skillset s {} */", "warning", "no skillset here"),
        ("package p\ntype x struct {\n n int\n}\n%%{ machine m; }%%\ntype y struct {}", "warning", "Ragel"),
        ("int skillset = 0;\n%% write data;", "warning", "Ragel"),
        ("#include <stdio.h>\nint main() { return 0; }", "error", "no skillset here"),
        ("type x struct {\n n int\n}\nfunc f() {}\ntype y struct {}", "error", "Expected"),
    ],
)
def test_a_file_with_no_skillset_gets_one_finding(text, severity, fragment):
    document = read_document(text)
    (finding,) = document.findings
    assert (finding.code, finding.severity) == ("syntax-error", severity)
    assert fragment in finding.message
    assert document.skillsets == ()


def test_a_file_of_types_is_fine():
    assert findings_of("type A type { B C }") == ()


def nested(depth):
    return "(" * depth + "r == A" + ")" * depth


@pytest.mark.parametrize(
    "guard",
    [nested(101), nested(1000), nested(50_000), "not " * 50_000 + "true", " => ".join(["true"] * 5000)],
    ids=["101", "1000", "50000", "not", "implications"],
)
def test_a_deep_formula_is_refused(guard):
    document = read_document(f"skillset s {{ {RESOURCE} event e {{ guard {guard} }} }}")
    (finding,) = document.findings
    assert "more than 100 levels" in finding.message
    assert not document.skillsets[0].is_error_free
    assert document.skillsets[0].model.events == ()


def test_formulas_within_the_limit_are_read():
    assert model_of(f"event e {{ guard {nested(100)} }}").events[0].guard.value == "A"
    assert model_of(f"event e {{ guard {'true and (' * 50} true {')' * 50} }}").events[0].guard.operands
    wide = " or ".join(["r == A"] * 5000)
    assert len(model_of(f"event e {{ guard {wide} }}").events[0].guard.operands) == 5000


def test_nested_braces_get_one_finding():
    assert len(findings_of("skillset s " + "{" * 50_000 + "}" * 50_000)) == 1


def test_syntax_errors_are_capped():
    findings = findings_of("skillset s {\n" + "skill k { ? }\n" * 100_000)
    assert len(findings) == MAX_SYNTAX_ERRORS + 1
    assert "too many" in findings[-1].message


@pytest.mark.parametrize("seed", range(10))
def test_garbage_gets_findings_inside_the_text(seed):
    choices = random.Random(seed)
    words = [*ROVER.split(), *"\n\n\0\ud800é\"'#;"]
    text = "skillset s { " + " ".join(choices.choices(words, k=choices.choice([5, 50, 5000])))
    document = read_document(text)
    assert document.findings
    assert all(0 <= f.span.start <= f.span.end <= len(text) for f in document.findings)
    assert sum(piece.length for piece in document.tree.pieces) == len(text)
