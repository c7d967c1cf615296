"""`@allow` comments: what they cover, what is wrong with them, and the edit that adds one."""

import re
from random import Random

import pytest

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import RULES, Severity
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.suppressions import SkillsetSuppressions
from skillset_ls.text.spans import Span, apply_edits
from tests.support.layouts import scrambled
from tests.support.random_skillsets import random_skillset
from tests.support.rules import UNSILENCEABLE
from tests.support.shared import ROOT

ALLOW = "@allow deadlock"


def suppressions(text):
    return SkillsetSuppressions(read_document(text))


def finding_on(text, word, code="deadlock"):
    return Finding(
        RULES[code], "", Span(*re.search(rf"\b{word}\b", text).span()), severity_override=Severity.WARNING
    )


def in_skill(body):
    return f"skillset s {{\nskill go {{\n{body}\n}}\nskill z {{ }}\n}}\n"


def covered(text):
    """The one-letter names, and `go`, on which a finding is allowed."""
    words = dict.fromkeys(re.findall(r"\b(?:[a-z]|go)\b", text))
    return " ".join(word for word in words if suppressions(text).allows(finding_on(text, word)))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("body", "names"),
    [
        ("precondition a: true // @\nprecondition b: true", "a"),
        ("precondition a: true\n// @\n// more\nprecondition b: true\nprecondition c: true", "b"),
        ("precondition a: b == X\nand c == X // @\nstart d -> X", "a b c"),
        ("precondition { // @\na: true\nb: true\n}\nstart c -> X", "a b"),
        ("success a { effect b -> X } // @\nfailure c { }", "a b"),
        ("success a { } failure b { } // @", "b"),
        ("// @\nsuccess a { } failure b { }", "a"),
        ("success a { // @\neffect b -> X\n} failure c { }", "a b"),
        ("success a {\n} failure b { // @\n}", "b"),
        ("success a {\neffect b -> X\n} // @\nfailure c { }", "a b"),
        ("success a {\neffect b -> X } // @", "b"),
        ("invariant a {\nguard b == X // @\neffect c -> X\n}", "a b c"),
        ("invariant {\na { guard true }\n/* @ */\nb { guard true }\n}", "b"),
        ("start { a -> X b -> X } // @", "a b"),
        ("start {\na -> X // @\nb -> X\n}", "a"),
        ("start { a -> X /* @ */ b -> X c -> X }", "b"),
        ("start { a -> X b -> X /* @ */ }", "b"),
        ("/**\n * Why.\n * @\n */\ninterrupt { effect a -> X }\nsuccess b { }", "a"),
        ("success a {\npostcondition b == X // @\neffect c -> X\n}", "b"),
        ("// success a { } // @\nsuccess b { }", ""),
    ],
)
def test_what_a_directive_in_a_skill_covers(body, names, line_end):
    text = in_skill(body.replace("@", ALLOW)).replace("\n", line_end)
    assert covered(text) == names
    assert not suppressions(text).findings


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("// @\nskillset s { skill a { } }\nskillset t { }", "s a"),
        ("skillset s { // @\nskill a { }\n}\nskillset t { }", "s a"),
        ("skillset s {\nskill a { } // @\nskill b { }\n}", "a"),
        ("skillset s {\nskill a { // @\nstart b -> X }\nskill c { }\n}", "a b"),
        ("skillset s {\nevent {\n// @\na { }\nb { }\n}\n}", "a"),
        ("skillset s {\n// @\nevent {\na { }\nb { }\n}\nskill c { }\n}", "a b"),
        ("skillset s {\nresource r {\nstate { a b } // @\ninitial a transition all }\n}", "a b"),
        ("skillset s {\nresource r { state {\na // @\nb\n} initial a transition all }\n}", "a"),
    ],
)
def test_what_a_directive_on_a_declaration_covers(text, names):
    assert covered(text.replace("@", ALLOW)) == names


@pytest.mark.parametrize(
    ("comment", "codes", "complaint"),
    [
        ("@allow deadlock, blocked-skill: by design", "deadlock blocked-skill", None),
        ("@allow deadlock blocked-skill", "deadlock blocked-skill", None),
        ("@allow deadlock one-way by design, blocked-skill", "deadlock", None),
        ("@allow blocked-skill deadlock is impossible", "blocked-skill", "Put a comma before 'deadlock'"),
        ("@allow deadlock, blocked_skil", "deadlock", "Did you mean 'blocked-skill'?"),
        ("@allow deadlock blocked-skil", "deadlock", "Did you mean 'blocked-skill'?"),
        ("@allow deadlock, we want it", "deadlock", "put a colon"),
        ("@allow everything", "", "There is no finding code 'everything'."),
        ("@allow", "", "needs a finding code"),
        ("@allow(deadlock)", "", "needs a finding code"),
        ("fine, so @allow deadlock", "", "Put it first"),
        ("@allowed deadlock @author me@allow.org", "", None),
        ("see the @allow page", "", None),
        *((f"@allow {code}", "", "cannot be allowed") for code in sorted(UNSILENCEABLE)),
    ],
)
def test_the_format(comment, codes, complaint):
    for form in ("// {}", "/*{}*/"):
        text = in_skill("success a { } " + form.format(comment))
        read = suppressions(text)
        tried = ["deadlock", "blocked-skill", *UNSILENCEABLE]
        assert [code for code in tried if read.allows(finding_on(text, "a", code))] == codes.split()
        assert [(f.code, complaint in f.message) for f in read.findings] == [("bad-directive", True)] * bool(
            complaint
        )


@pytest.mark.parametrize(
    "text",
    [
        in_skill("success a { }\n// @"),
        in_skill("// @\n\nsuccess a { }"),
        in_skill("input a: T // @\nsuccess b { }"),
        "skillset s { }\n// @",
        "// @\ntype T\nskillset s { }",
    ],
)
def test_a_directive_that_belongs_to_nothing_is_reported(text):
    text = text.replace("@", ALLOW)
    (finding,) = suppressions(text).findings
    assert finding.span.of(text) == ALLOW
    assert "belongs to no clause" in finding.message
    assert covered(text) == ""


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("\tsuccess a { } // why", "\t// @\n\tsuccess a { } // why"),
        ("  success b { effect a -> X }", "  // @\n  success b { effect a -> X }"),
        ("start { b -> X a -> X }", "start { b -> X /* @ */ a -> X }"),
        ("success b { } failure a { }", "success b { } /* @ */ failure a { }"),
        (
            "success a { } // @allow blocked-skill: why",
            "success a { } // @allow blocked-skill, deadlock: why",
        ),
        ("success b { } // @\nfailure a { }", "success b { } // @\nfailure a { } // @"),
        ("/* @ */\nsuccess b { }\nfailure a { }", "/* @ */\nsuccess b { }\n/* @ */\nfailure a { }"),
    ],
)
def test_the_edit_follows_the_file(before, after):
    before, after = (re.sub("@(?!allow)", ALLOW, in_skill(t)).replace("\n", "\r\n") for t in (before, after))
    assert apply_edits(before, [suppressions(before).edit_for(finding_on(before, "a"))]) == after


def test_no_edit_for_what_cannot_be_allowed_or_is_already():
    text = in_skill(f"success a {{ }} // {ALLOW}")
    for code in ("deadlock", "bad-directive", *UNSILENCEABLE):
        assert suppressions(text).edit_for(finding_on(text, "a", code)) is None


def findings_everywhere(document, code):
    """One on the name of each clause, declaration and effect, with the span of the whole."""
    (skillset,) = document.skillsets
    spans = []
    for start, piece in document.tree:
        pending = [piece.node]
        while pending:
            node = pending.pop()
            pending += node.nodes()
            if node.kind in ("effect", "condition", "invariant", "ending", "event", "skill", "resource"):
                spans.append((node.name.span.shifted(start), node.span.shifted(start)))
    assert skillset.is_error_free
    return [
        (Finding(RULES[code], "", name, severity_override=Severity.WARNING), whole) for name, whole in spans
    ]


@pytest.mark.parametrize("seed", range(30))
def test_the_edit_allows_its_finding_and_no_sibling(seed):
    random = Random(seed)
    text = scrambled(random_skillset(seed), seed) if seed % 3 else random_skillset(seed)
    model = read_document(text).skillsets[0].model
    for code in ("deadlock", "blocked-skill", "dead-skillset", "endless-skill", "dead-transition"):
        document = read_document(text)
        findings = findings_everywhere(document, code)
        index = random.randrange(len(findings))
        text = apply_edits(text, [SkillsetSuppressions(document).edit_for(findings[index][0])])
        document = read_document(text)
        read, findings = SkillsetSuppressions(document), findings_everywhere(document, code)
        target, own = findings[index]
        assert read.allows(target), text
        assert all(own.covers(whole) or whole.covers(own) for f, whole in findings if read.allows(f)), text
        assert not read.findings
        assert document.skillsets[0].model == model


def test_half_typed_text_never_raises():
    text = random_skillset(3).replace("\n", f" // {ALLOW}\n/* {ALLOW} */\n")
    random = Random(0)
    for _ in range(150):
        cut = random.randrange(len(text))
        broken = text[:cut] + text[cut + random.choice([1, 5, 40, len(text)]) :]
        assert {finding.code for finding in suppressions(broken).findings} <= {"bad-directive"}


def test_the_documented_directives_are_well_formed():
    (example,) = re.findall(
        r"```\n(skillset.*?)```", (ROOT / "docs" / "configuration.md").read_text(), re.DOTALL
    )
    assert not read_document(example).findings
    assert not suppressions(example).findings
    assert suppressions(example).allows(finding_on(example, "battery -> Empty", "blocked-skill"))
