"""References, rename, the outline, folds and colours. Brackets mark what a query should find."""

import re

import pytest

from skillset_ls.language.navigation import RenameRefused, Role
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.navigation import SkillsetNavigation, index
from skillset_ls.text.spans import Span
from tests.support.cursor import cursor
from tests.support.front_end import ROVER


def resource(name, first, second="B"):
    return f"resource {name} {{ state {{ {first} {second} }} initial {first} transition all }}"


@pytest.mark.parametrize(
    "marked",
    [
        f"skillset s {{ event r {{ guard [r] == A /* r */ }} {resource('[r]', 'A')} skill r {{ }} }}",
        f"skillset s {{ {resource('r', '[A]')} {resource('q', 'A')} event e {{ guard r==[A] or q==A }} }}",
        "skillset s { resource r { state { A [B] } initial A transition { A -> [B] [B] -> A } } }",
        f"skillset s {{ {resource('[r]', 'A')} }} skillset t {{ {resource('r', 'A')} }}",
        "type [T] skillset s { data d: [T] } skillset t<T> { data d: T } skillset u { data p: [T] }",
        "skillset t<[T]> { skill k { input T: [T] } } type T skillset s { data d: T }",
        "skillset s { skill k { precondition [p]: true invariant p { guard true } success p { } } }",
        f"skillset s {{ {resource('[start]', 'A')} skill k {{ start [start] -> A }} }}",
        f"skillset s {{ {resource('[r]', 'A')} skill k {{ success s {{ postcondition r: [r] == A }} }} }}",
        # Half typed.
        f"skillset s {{ {resource('[r]', 'A')} event e {{ guard [r] == }} skill k {{ start [r] -> B",
        f"skillset s {{ {resource('r', '[A]')} skill k {{ precondition p r == [A] start r -> [A] }}",
        # A pasted copy.
        f"skillset s {{ {resource('r', 'A')} {resource('[r]', 'A')} event e {{ guard r == A }} }}",
        f"skillset s {{ {resource('[r]', 'A')} {resource('r', 'A')} event e {{ guard [r] == A }} }}",
        f"skillset s {{ {resource('r', 'A')} {resource('r', '[A]')} event e {{ guard r == A }} }}",
    ],
)
def test_each_occurrence_leads_to_the_others(marked):
    text = re.sub(r"[\[\]]", "", marked)
    matches = enumerate(re.finditer(r"\[\w+\]", marked))
    spans = [Span(match.start() - 2 * n, match.end() - 2 * n - 2) for n, match in matches]
    navigation = SkillsetNavigation(read_document(text))
    for offset in (end for span in spans for end in span[:2]):
        references = navigation.references(offset)
        assert [each.span for each in references] == spans
        (definition,) = navigation.definitions(offset)
        assert (definition, Role.DECLARATION) in references
        assert navigation.rename(offset, "fresh") == spans


BOT = f"""\
type {{ T U }}
skillset s<V> {{
    {resource("r", "A")}
    {resource("q", "C", "D")}
    data d: T
    event e {{ guard r == A and ghost == A and r == Z }}
    skill k {{ success won {{ }} success drew {{ }} failure lost {{ }} }}
}}
skillset t {{ }}
"""


@pytest.mark.parametrize(
    ("place", "name", "message"),
    [
        ("r == A", "q", "The resource 'q' is already declared, on line 4."),
        ("A and", "B", "The state 'B' of 'r' is already declared, on line 3."),
        ("won", "drew", "The success 'drew' is already declared"),
        ("s<V", "t", "The skillset 't' is already declared, on line 9."),
        ("T U", "U", "The type 'U' is already declared"),
        ("T U", "V", "The type 'V' is already declared, on line 2."),
        ("V>", "T", "The type 'T' is already declared, on line 1."),
        ("r == A", "", "The new name is empty."),
        *[("r == A", name, "is not a valid name") for name in ("2d", "a b", "go-to", "é", "a\n")],
        *[("r == A", name, "is a keyword") for name in ("not", "true", "effect")],
        ("k {", "event", "is a keyword"),
        ("ghost", "x", "The resource 'ghost' is not declared"),
        ("Z", "x", "The state 'Z' of 'r' is not declared"),
        ("guard", "x", "There is no name here"),
    ],
)
def test_a_rename_is_refused(place, name, message):
    with pytest.raises(RenameRefused, match=re.escape(message)):
        SkillsetNavigation(read_document(BOT)).rename(BOT.index(place), name)


@pytest.mark.parametrize(
    ("place", "name"), [("A and", "C"), ("won", "lost"), ("k {", "e"), ("r == A", "d"), ("k {", "Skill")]
)
def test_other_namespaces_do_not_clash(place, name):
    assert SkillsetNavigation(read_document(BOT)).rename(BOT.index(place), name)


def test_a_rename_never_leaves_a_use_behind_in_unread_text():
    _, navigation, offset = cursor(f"skillset s {{ {resource('|arm', 'A')}\n skill k {{ ? ? arm ? ? ? }} }}")
    with pytest.raises(RenameRefused, match="A syntax error hides what 'arm' means on line 2"):
        navigation.rename(offset, "leg")


def test_the_outline_nests():
    def outline(symbols):
        return " ".join(s.name + (f"({outline(s.children)})" if s.children else "") for s in symbols)

    assert outline(SkillsetNavigation(read_document(ROVER)).symbols()) == (
        "Metres Pose Text rover(reach pose odometer wheels(Parked Rolling) arm(Folded Out Jammed) "
        "link(Up Down) link_lost link_back jam "
        "drive(goal message travelled parked safe start linked progress(left) interrupt arrived stuck) "
        "unfold(folded start still done(out)) fold(done))"
    )


def test_a_ragel_file_is_left_alone():
    text = "%%{\n machine m;\n main := 'a';\n}%%\n// note\n"
    navigation = SkillsetNavigation(read_document(text))
    assert not (navigation.symbols() or navigation.folds() or navigation.semantic_tokens(Span(0, len(text))))


def test_an_edit_indexes_only_its_own_piece_again(monkeypatch):
    before = read_document(ROVER)
    known = {}
    SkillsetNavigation(before, known).symbols()
    indexed, real = [], index.occurrences_of
    monkeypatch.setattr(index, "occurrences_of", lambda piece: indexed.append(piece) or real(piece))
    SkillsetNavigation(read_document(ROVER.replace("event jam", "event jams"), before), known).symbols()
    assert [name.text for piece in indexed for name in piece.node.names] == ["jams"]
