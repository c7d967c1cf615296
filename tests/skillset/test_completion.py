import pytest

from skillset_ls.language.navigation import Kind
from skillset_ls.languages.skillset.dialect import dialect_of
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.navigation import SkillsetNavigation
from skillset_ls.text.spans import Span
from tests.support.cursor import cursor
from tests.support.front_end import ROVER
from tests.support.shared import EXAMPLES

HEAD = """\
type Pose
skillset other<Hidden> { resource arm { state { Up } initial Up transition all } }
skillset bot<Own> {
    resource arm { state { Free Busy } initial Free transition all }
    """
MEMBERS = "data event parameter resource skill"
CLAUSES = "failure input interrupt invariant output parameter precondition progress start success"


def labels(marked, snippets=False):
    _, navigation, offset = cursor(marked)
    items = navigation.completions(offset).items
    return " ".join(item.label for item in items if (item.kind is Kind.SNIPPET) == snippets)


@pytest.mark.parametrize("ending", ["closed", "unclosed", "cut off"])
@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("|", MEMBERS),
        ("sk|", MEMBERS),
        ("skill |", ""),
        ("skill ne|", ""),
        ("skill s { |", CLAUSES),
        ("skill s { prec|", CLAUSES),
        ("skill s { precondition |", ""),
        ("skill s { precondition p: |", "arm lamp false not true"),
        ("skill s { precondition p: not (|", "arm lamp false not true"),
        ("skill s { precondition p: arm |", "== !="),
        ("skill s { precondition p: arm == |", "Free Busy"),
        ("skill s { precondition p: arm==|", "Free Busy"),
        ("skill s { precondition p: arm != B|", "Free Busy"),
        ("skill s { precondition p: arm == /* why */ |", "Free Busy"),
        ("skill s { precondition p: nothing == |", ""),
        ("skill s { precondition p: arm =|", ""),
        ("skill s { precondition { p: arm == Free q: arm == |", "Free Busy"),
        ("skill s { start |", "arm lamp"),
        ("skill s { start arm -> |", "Free Busy"),
        ("skill s { start { arm -> Free |", "arm lamp"),
        ("skill s { input x: |", "Pose Own"),
        ("skill s { input { message: |", "Pose Own"),
        ("skill s { invariant i { |", "guard"),
        ("skill s { success ok { |", "effect postcondition"),
        ("skill s { success ok { postcondition done: arm == |", "Free Busy"),
        ("skill s { progress { |", "period"),
        ("skill s { progress { period 1|", ""),
        ("event e { |", "effect guard"),
        ("event e { guard arm == Free |", "and effect or =>"),
        ("event { e { effect arm -> |", "Free Busy"),
        ("data d: |", "Pose Own"),
        ("data d: Pose |", "data event parameter period resource skill"),
        ("resource r { |", "state"),
        ("resource r { state { A |", ""),
        ("resource r { state { A B } |", "initial"),
        ("resource r { state { A B } initial |", "A B"),
        ("resource r { state { A B } initial A transition |", "all"),
        ("resource r { state { A B } initial A transition { |", "A B"),
        ("resource r { state { A B } initial A transition { A -> |", "A B"),
        ("resource { r { state { A B } initial A transition { A -> B |", "A B"),
        # After another mistake.
        ("skill s {\n precondition p arm == Free\n start arm -> |", "Free Busy"),
        ("skill s {\n precondition p: arm ==\n start arm -> Busy\n success ok { effect |", "arm lamp"),
        ("event e { guard arm = Free }\n skill s { |", CLAUSES),
        ("skill s {\n input ? ? ?\n |", CLAUSES),
        ("skill s { invariant i { ? ? } success ok { |", "effect postcondition"),
        ("skill s { ? ? ? ? ? arm == |", "Free Busy"),
    ],
)
def test_what_is_offered(typed, expected, ending):
    closers = " }" * (typed.count("{") - typed.count("}")) if ending == "closed" else ""
    if ending == "cut off":
        assert labels(HEAD + typed) == expected.replace(" lamp", "")
    else:
        rest = "\n    resource lamp { state { On Off } initial On transition all }\n}\n"
        assert labels(HEAD + typed + closers + rest) == expected


@pytest.mark.parametrize("text", ["|", "sk|", "// new\n|", "skillset a { }\n|"])
def test_a_file_begins_with_types_or_a_skillset(text):
    assert labels(text) == "skillset type"


@pytest.mark.parametrize(
    "comment",
    [
        "// arm == |",
        "/* arm == | */",
        "/*\n|\n*/",
        "/* open |",
        "// see @allow |",
        "// @allow deadlock: |",
        "/|/",
    ],
)
def test_nothing_is_offered_in_a_comment(comment):
    assert labels(f"{HEAD}{comment}\n}}") == ""


@pytest.mark.parametrize("comment", ["/* done */|", "// done\n|", "|// later"])
def test_a_comment_ends(comment):
    assert labels(f"{HEAD}{comment}\n}}") == MEMBERS


@pytest.mark.parametrize(
    ("comment", "typed"),
    [
        ("// @allow |", ""),
        ("/* @allow blocked-s| */", "blocked-s"),
        ("/*\n * @allow deadlock, bl|\n */", "bl"),
    ],
)
def test_codes_follow_allow(comment, typed):
    text, navigation, offset = cursor(f"{HEAD}{comment}\n}}")
    span, items, _ = navigation.completions(offset)
    codes = [item.label for item in items]
    assert text[span.start : span.end] == typed
    assert "blocked-skill" in codes
    assert "syntax-error" not in codes
    assert ("deadlock" in codes) != ("deadlock" in comment)


def test_the_marker_itself_is_completed():
    assert labels(f"{HEAD}// @al|\n}}") == "@allow @check @fair"


@pytest.mark.parametrize(
    ("sign", "typed", "expected"),
    [
        ("", "interrupt { |", "effect interrupting postcondition"),
        ("", "interrupt { int|", "effect interrupting postcondition"),
        ("<T>", "interrupt { |", "effect postcondition"),
        ("", "progress { period 1.0 |", "output"),
        ("", "progress { period 1 sec |", "message"),
    ],
)
def test_keywords_keep_to_the_dialect(sign, typed, expected):
    assert labels(f"skillset s{sign} {{ skill k {{ {typed} }} }} }}") == expected


def test_a_block_offers_a_further_item():
    _, navigation, offset = cursor(HEAD + "event {\n\t  a { }\n\t  |\n}}")
    (item,) = navigation.completions(offset).items
    assert item.snippet.startswith("${1:name} {\n\tguard ")
    assert item.text.endswith("\n\t  }")


def test_no_snippet_is_put_before_other_code():
    assert labels(HEAD + "sk|ill s { }\n}", snippets=True) == ""
    assert "skill" in labels(HEAD + "sk|\n}", snippets=True)


@pytest.mark.parametrize("name", ["warehouse_cart.rl", "survey_boat.rl", "sorting_arm.rl"])
def test_every_snippet_parses_and_keeps_the_dialect(name):
    text = (EXAMPLES / name).read_text(encoding="utf-8")
    document = read_document(text)
    navigation = SkillsetNavigation(document)
    line_ends = [index for index, character in enumerate(text) if character == "\n"]
    # At the end of a block, nothing else is due.
    places = [end + 1 for end in line_ends if text[end:].lstrip().startswith("}")]
    offers = {item.text: at for at in places for item in navigation.completions(at).items if item.snippet}
    assert len(offers) > 10
    for snippet, at in offers.items():
        after = read_document(f"{text[:at]}{snippet}\n{text[at:]}", document)
        assert "syntax-error" not in [finding.code for finding in after.findings], snippet
        assert dialect_of(after) is dialect_of(document)


@pytest.mark.parametrize(
    ("head", "period", "messages", "interrupting"),
    [
        ("s {", "1.0", "output", True),
        ("s { data d: T period 1 ms", "1 sec", "message", True),
        ("s<T> {", "1 sec", "message", False),
    ],
)
def test_snippets_are_in_the_dialect(head, period, messages, interrupting):
    _, navigation, offset = cursor(f"skillset {head} skill k {{ | }} }}")
    texts = {item.label: item.detail for item in navigation.completions(offset).items}
    assert texts["progress …"] == f"progress {{ period {period} {messages} name: Type }}"
    assert ("interrupting" in texts["interrupt …"]) == interrupting


def test_each_use_and_keyword_is_offered_while_it_is_typed():
    navigation = SkillsetNavigation(read_document(ROVER))
    checked = 0
    for (start, end, _), kind, role in navigation.semantic_tokens(Span(0, len(ROVER))):
        if kind is Kind.KEYWORD or (role and role.name != "DECLARATION"):
            line_end = ROVER.index("\n", end)
            half_typed = f"{ROVER[: start + 1]}|{ROVER[line_end:]}"
            assert ROVER[start:end] in labels(half_typed).split(), half_typed
            checked += 1
    assert checked > 100
