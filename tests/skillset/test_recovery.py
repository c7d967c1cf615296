import random
import re

import pytest

from skillset_ls.languages.skillset.document import read_document
from skillset_ls.text.spans import LineIndex
from tests.support.front_end import RESOURCE, ROVER, findings_of, tokens_of
from tests.support.marked import assert_marked


def test_each_typo_gets_its_own_message():
    assert_marked(
        """
        skillset s {
            resource r { state { A B } initial A transition all }
            resource p { state { A, B } initial A transition all }
            //                    ^ error: syntax-error  Unexpected ','. Remove it
            resourse q { state { A } initial A transition all }
            //<^^^^^ error: syntax-error  Did you mean 'resource'?
            event e { guard r = A effect q -> A }
            //                ^ error: syntax-error  Did you mean '=='?
            event f { guard r == A && q == A }
            //                     ^^ error: syntax-error  Did you mean 'and'?
            skill k {
                precondition ready r == A
                //           ^^^^^ error: syntax-error  Expected ':' after 'ready'.
                start r -> C
                //         ^ error: unknown-name
                invariant i { guard r ==
                //                    ^^ error: syntax-error  Expected a state name after '=='.
                    effect r -> A
                }
                success ok { effect r -> A
                //                       ^ error: syntax-error  Expected '}' to close the block of 'ok'.
                failure no { effect r -> A }
            }
            skill l {
                failure ko { effect r -> A } }
                //                           ^ error: syntax-error  Unexpected '}'
                interrupt { effect r -> A }
            }
            /* to do
        //  ^^ error: syntax-error  never closed
            skill m { start r -> D }
            //                   ^ error: unknown-name
        }
        """,
        findings_of,
    )


@pytest.mark.parametrize(
    ("clause", "message"),
    [
        ("precondition", "Expected a name or '{' after 'precondition'."),
        ("precondition p:", "Expected a condition such as 'resource == State' after ':'."),
        ("precondition p: r", "Expected '==' or '!=' after 'r'."),
        ("precondition r == A", "Expected a name and ':' before the condition"),
        ("precondition p: r == A r == B", "Expected 'and' or 'or' before 'r'."),
        ("precondition p: (r == A", "Expected ')'"),
        ("precon", "Did you mean 'precondition'?"),
        ("invariant i {", "Expected 'guard' after '{'."),
        ("success go-to {}", "'go-to' is not a valid name."),
        ("progress { period 1.5 sec }", "takes no unit"),
        ("type U type V", "Expected a clause"),
        ("timeout after { 3 minutes }", "Expected a clause"),
        ("# note", "Comments start with '//'"),
        ("/* a note\n on two lines, about the skill type", "never closed"),
    ],
)
def test_a_bad_clause_spoils_only_its_skill(clause, message):
    document = read_document(
        f"skillset s {{\n {RESOURCE}\n skill k {{\n  {clause}\n  start r -> B\n }}\n skill m {{}}\n}}"
    )
    (finding,) = document.findings
    assert message in finding.message
    assert LineIndex(document.text).position(finding.span.start).line == 4
    assert [skill.name for skill in document.skillsets[0].model.skills] == ["m"]


def test_a_file_that_stops_anywhere_gets_one_message():
    for token in tokens_of(read_document(ROVER))[9:-1]:
        errors = [f for f in findings_of(ROVER[: token.end]) if f.code == "syntax-error"]
        assert len(errors) == 1, ROVER[: token.end]


def _misspelt(token, choices):
    index = choices.randrange(len(token.text))
    return token.text[:index] + token.text[index + 1 :]


MUTATIONS = {
    "missing sign": (lambda t: t.kind in ("{", "}", ":", "->", "==", "(", ")"), lambda t, _: " "),
    "missing keyword": (
        lambda t: t.kind.islower() and t.kind not in ("not", "ms", "skillset"),
        lambda *_: "",
    ),
    "extra brace": (lambda t: True, lambda t, choices: f"{t.text} {choices.choice('{}')}"),
    "stray separator": (lambda t: True, lambda t, choices: t.text + choices.choice(",;")),
    "misspelt keyword": (lambda t: t.kind.islower(), _misspelt),
    "foreign operator": (
        lambda t: t.kind in ("==", "->", "and"),
        lambda t, _: "&&" if t.text == "and" else "=",
    ),
}


@pytest.mark.parametrize("mutation", MUTATIONS)
def test_one_typo_gives_one_message_nearby_and_hides_nothing(mutation):
    applies, mutate = MUTATIONS[mutation]
    choices = random.Random(mutation)
    # The unknown state at the end shows that the rest of the file is still read.
    text = ROVER.removesuffix("}\n") + "    event last { guard true }\n    event z { guard late == Y }\n"
    text += "    resource late { state { X } initial X transition all }\n}\n"
    original = read_document(text)
    tokens = [t for t in tokens_of(original) if applies(t) and t.start < text.index("event last")]
    tokens = choices.sample(tokens, min(len(tokens), 150))
    far = 0
    for token in tokens:
        mutant = text[: token.start] + mutate(token, choices) + text[token.end :]
        document = read_document(mutant, original)
        lines = LineIndex(mutant)
        line = lines.position(token.start).line
        context = (lines.line_text(line), [finding.message for finding in document.findings])
        assert [finding.code for finding in document.findings] == ["syntax-error", "unknown-name"], context
        assert not re.search(r"[A-Z]{3}|\$", document.findings[0].message), context
        assert not document.skillsets[0].is_error_free
        far += abs(lines.position(document.findings[0].span.start).line - line) > 1
    # An extra `{` can read as the start of a block, whose `}` is then missed further on.
    assert far <= len(tokens) // 25
