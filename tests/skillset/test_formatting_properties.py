"""Whatever the layout, formatting changes only white space, and a second run changes nothing."""

import re
from random import Random

import pytest

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import RULES, Severity
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.formatting import formatted
from skillset_ls.languages.skillset.suppressions import SkillsetSuppressions
from skillset_ls.text.spans import Span
from tests.support.layouts import scrambled
from tests.support.random_skillsets import random_skillset
from tests.support.shared import EXAMPLES, SHARED, needs_shared

WORD = re.compile(r"//[^\r\n]*|/\*.*?\*/|[0-9.]+|\w+|->|=>|[=!]=|\S", re.DOTALL)
CODES = ("deadlock", "blocked-skill", "dead-transition", "endless-skill", "effect-can-fail")
COMMENTS = (
    " // {}\n",
    " /* {} */ ",
    "/* {} */\n",
    "\n// {}\n",
    "\n/* {} */ ",
    "\n\n// {}\n\n",
    " /* {}\n */ ",
)


def text_of(seed):
    examples = sorted(EXAMPLES.glob("*.rl"))
    return (
        random_skillset(seed) if seed % 4 else examples[seed // 4 % len(examples)].read_text(encoding="utf-8")
    )


def commented(text, seed):
    """Directives between any two tokens, and names long enough to make lines wrap."""
    random = Random(seed)
    comments, breaks = random.choice([0.02, 0.1, 0.4]), random.choice([0, 0.03, 0.2])
    suffix = "_" * random.choice([0, 8, 25])
    parts = []
    for piece in read_document(text).tree.pieces:
        for token in piece.node.tokens():
            parts.append(token.text + suffix * (token.kind == "NAME"))
            while random.random() < comments:
                parts.append(random.choice(COMMENTS).format(f"@allow {random.choice(CODES)}"))
            parts.append("\n" if random.random() < breaks else " " * random.choice([1, 1, 1, 2, 3]))
    return "".join(parts)


def allowed(document):
    """For each word, the codes that are allowed on it."""
    suppressions = SkillsetSuppressions(document)
    spans = [Span(*word.span()) for word in WORD.finditer(document.text)]
    findings = (
        Finding(RULES[code], "", span, severity_override=Severity.WARNING) for span in spans for code in CODES
    )
    return [*map(suppressions.allows, findings)], [finding.message for finding in suppressions.findings]


def assert_formats_safely(text):
    before = read_document(text)
    result = formatted(before)
    assert result is not None
    after = read_document(result)
    assert WORD.findall(result) == WORD.findall(text)
    assert [s.model for s in after.skillsets] == [s.model for s in before.skillsets]
    assert [f.code for f in after.findings] == [f.code for f in before.findings]
    assert allowed(after) == allowed(before)
    assert formatted(after) == result
    return result


@pytest.mark.parametrize("seed", range(40))
def test_scrambled_layouts(seed):
    text = scrambled(text_of(seed), seed)
    result = assert_formats_safely(text)
    line_ends = re.compile(r"\r\n|\r|\n")
    assert set(line_ends.findall(result)) == set(line_ends.findall(text))
    code = line_ends.sub("\n", re.sub(r"//[^\r\n]*|/\*.*?\*/", "#", result, flags=re.DOTALL))
    assert not re.search(r" \n|\t|\n\n\n", code)


@pytest.mark.parametrize("seed", range(60))
def test_directives_between_any_two_tokens(seed):
    assert_formats_safely(commented(text_of(seed), seed))


@needs_shared
def test_public_skillsets():
    paths = sorted((SHARED / "corpus/skillset").rglob("*.rl"))
    assert paths
    for path in paths:
        assert_formats_safely(path.read_bytes().decode())
