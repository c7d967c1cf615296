"""The invariants of docs/architecture.md that no contract on imports can hold."""

import ast
import re
from functools import cache
from pathlib import Path

import pytest

import skillset_ls
from skillset_ls.diagnostics.rules import RULES
from skillset_ls.registry import LANGUAGES

PACKAGE = Path(skillset_ls.__file__).parent
PRODUCT = re.compile(r"skillset[-_ ]?ls", re.IGNORECASE)
CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
TEXT_SEARCHES = {"startswith", "endswith", "split", "partition", "rpartition", "find", "index", "replace"}


@cache
def breaches():
    """Each rule's, as `file:line`. The package is parsed once, and no tree is kept."""
    rules = (naming_a_language, comparing_a_code, parsing_a_message, touching_a_diagram)
    found = {rule: [] for rule in rules}
    for path in PACKAGE.rglob("*.py"):
        name, nodes = path.relative_to(PACKAGE).as_posix(), nodes_of(path.read_text("utf-8"))
        for rule in rules:
            if not name.startswith(EXEMPT.get(rule, ())):
                found[rule] += (f"{name}:{line}" for line in rule(nodes))
    return found


def nodes_of(source):
    return [node for node in ast.walk(ast.parse(source)) if hasattr(node, "lineno")]


@cache
def language_words():
    """The names of languages and their packages, and each code of one language that is no ordinary word."""
    packages = [path for path in (PACKAGE / "languages").iterdir() if (path / "__init__.py").exists()]
    declarations = "".join(path.read_text("utf-8") for path in PACKAGE.glob("languages/*/rules.py"))
    codes = re.findall(r'Rule\(\s*"(\w+-[\w-]+)"', declarations)
    words = {*LANGUAGES, *(path.name for path in packages), *codes, "skill"} - {"net", "nets"}
    return re.compile(rf"(?<![a-z])({'|'.join(words)})s?(?![a-z])")


def naming_a_language(nodes):
    """In an identifier or a string. A docstring may take an example from a language."""
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    lines = {
        text: node.lineno
        for node in nodes
        for field, text in ast.iter_fields(node)
        if isinstance(text, str) and field != "module" and node not in docstrings
    }
    for text, line in lines.items():
        if language_words().search(CAMEL_HUMP.sub(" ", PRODUCT.sub("", text)).lower()):
            yield line


def comparing_a_code(nodes):
    for comparison in (node for node in nodes if isinstance(node, ast.Compare)):
        parts = list(ast.walk(comparison))
        has_literal = any(isinstance(part, ast.Constant) and part.value in RULES for part in parts)
        if has_literal and any(is_field(part, "code") for part in parts):
            yield comparison.lineno


def parsing_a_message(nodes):
    for node in nodes:
        match node:
            case ast.Attribute(value=text, attr=method) if method in TEXT_SEARCHES and is_wording(text):
                yield node.lineno
            case ast.Compare(ops=[ast.In() | ast.NotIn()], comparators=[text]) if is_wording(text):
                yield node.lineno


def touching_a_diagram(nodes):
    inside = {"diagram", "diagrams", "forest", "and_exists", "node_count"}
    return (node.lineno for node in nodes if isinstance(node, ast.Attribute) and node.attr in inside)


def is_wording(node):
    return any(is_field(node, name) for name in ("message", "subject", "title"))


def is_field(node, name):
    return isinstance(node, ast.Attribute) and node.attr == name


EXEMPT = {
    # A net can be exported in two of the formats that are also read, whatever language it came from.
    naming_a_language: (
        "languages/",
        "registry.py",
        "petri/writers/",
        "cli/commands/export.py",
        "cli/commands/__init__.py",
    ),
    touching_a_diagram: ("engine/",),
}


def test_only_the_languages_and_the_registry_name_a_language():
    assert breaches()[naming_a_language] == []


def test_nothing_compares_a_code_with_a_string():
    assert breaches()[comparing_a_code] == []


def test_nothing_parses_a_message():
    assert breaches()[parsing_a_message] == []


def test_only_the_engine_touches_a_diagram():
    assert breaches()[touching_a_diagram] == []


@pytest.mark.parametrize(
    ("rule", "source"),
    [
        (naming_a_language, "is_tdl = True"),
        (naming_a_language, "class GenomView: ..."),
        (naming_a_language, "print('Try @allow never-completes.')"),
        (comparing_a_code, "finding.code in ('deadlock', other)"),
        (parsing_a_message, "finding.message.partition(':')"),
        (parsing_a_message, "'never' in finding.message"),
        (parsing_a_message, "finding.subject.startswith('event.')"),
        (touching_a_diagram, "states.diagram.satisfiable()"),
    ],
)
def test_a_breach_is_seen(rule, source):
    assert list(rule(nodes_of(source))) == [1]


def test_the_map_has_every_package():
    page = (Path(__file__).parents[1] / "docs" / "architecture.md").read_text("utf-8")
    packages = [path.parent.name for path in PACKAGE.glob("*/**/__init__.py")]
    assert [name for name in packages if not re.search(rf"[`/]{name}/`", page)] == []
