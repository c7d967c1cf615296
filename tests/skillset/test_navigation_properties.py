import random
import re
from contextlib import suppress
from itertools import pairwise

import pytest

from skillset_ls.language.navigation import RenameRefused, Role
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.navigation import SkillsetNavigation
from skillset_ls.languages.skillset.syntax.grammar import GRAMMAR
from skillset_ls.text.spans import Edit, Span, apply_edits
from tests.support.cursor import AWKWARD
from tests.support.front_end import ROVER
from tests.support.random_skillsets import random_skillset
from tests.support.shared import EXAMPLES


def names_in(navigation, text):
    return [colour for colour in navigation.semantic_tokens(Span(0, len(text))) if colour.role]


def renamed(document, offset, name):
    spans = SkillsetNavigation(document).rename(offset, name)
    return read_document(apply_edits(document.text, [Edit(span, name) for span in spans]), document)


def shape(document):
    """The models, with each set in a fixed order."""
    models = [skillset.model for skillset in document.skillsets]
    moves = [
        [r.allows(a, b) for a in r.states for b in r.states] for model in models for r in model.resources
    ]
    return re.sub(r"frozenset\([^}]*\}\)", "", repr(models)), moves


@pytest.mark.parametrize("seed", range(12))
def test_a_rename_keeps_the_model_up_to_the_name(seed):
    text = random_skillset(seed) if seed else ROVER
    document = read_document(text)
    assert not document.findings
    names = names_in(SkillsetNavigation(document), text)
    for (start, end, _), _, _ in random.Random(seed).sample(names, min(len(names), 25)):
        after = renamed(document, start, "zzz")
        models, moves = shape(after)
        assert "zzz" in after.text
        assert not after.findings
        assert (models.replace("zzz", text[start:end]), moves) == shape(document)


@pytest.mark.parametrize("name", ["warehouse_cart.rl", "sorting_arm.rl"])
def test_a_risky_name_is_refused_or_changes_no_binding(name):
    def bindings(document):
        navigation = SkillsetNavigation(document)
        starts = [colour.span.start for colour in names_in(navigation, document.text)]
        return [starts.index(navigation.definitions(start)[0].start) for start in starts]

    text = (EXAMPLES / name).read_text(encoding="utf-8")
    document, chance = read_document(text), random.Random(name)
    names, before = names_in(SkillsetNavigation(document), text), bindings(document)
    risky = sorted(GRAMMAR.keywords | {each.span.of(text) for each in names})
    outcomes = set()
    for word in risky:
        try:
            after = renamed(document, chance.choice(names).span.start, word)
        except RenameRefused:
            outcomes.add("refused")
        else:
            outcomes.add("done")
            assert not after.findings
            assert bindings(after) == before
    assert outcomes == {"refused", "done"}


def mutated(text, chance):
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(text) + 1)
        noise = chance.choice(
            ["", "", "{", "}", "/*", "//", " -> ", "==", "(", "\U0001f916", "\r", "skill ", "#"]
        )
        text = text[:at] + noise + text[at + chance.choice([0, 1, 5, 30]) :]
    return text[: chance.randrange(len(text) + 1)] if chance.random() < 0.5 else text


def assert_nested(symbols, outer, text):
    for symbol in symbols:
        assert symbol.name == symbol.name_span.of(text) != ""
        assert outer.covers(symbol.extent)
        assert symbol.extent.covers(symbol.name_span)
        assert_nested(symbol.children, symbol.extent, text)


def assert_answers_everywhere(text):
    navigation, whole = SkillsetNavigation(read_document(text)), Span(0, len(text))
    assert_nested(navigation.symbols(), whole, text)
    assert all(whole.covers(fold.span) for fold in navigation.folds())
    spans = [colour.span for colour in navigation.semantic_tokens(whole)]
    assert all(span.start < span.end <= len(text) for span in spans)
    assert all(a.end <= b.start for a, b in pairwise(spans))
    for offset in range(len(text) + 1):
        span = navigation.completions(offset).span
        assert 0 <= span.start <= span.end == offset
        references = navigation.references(offset)
        assert len({each.span.of(text) for each in references}) <= 1
        assert sum(each.role is Role.DECLARATION for each in references) <= 1
        with suppress(RenameRefused):
            assert navigation.rename(offset, "zzz") == [each.span for each in references]


@pytest.mark.parametrize("seed", range(20))
def test_no_request_fails_at_any_offset_of_a_broken_file(seed):
    source = ROVER if seed < 3 else AWKWARD
    assert_answers_everywhere(mutated(source, random.Random(seed)))
