"""What a skillset's property means. Its atoms are those of guards, and `running(skill)`."""

from functools import lru_cache

from skillset_ls.language.properties.dialect import COMPARISONS, Dialect
from skillset_ls.language.properties.meaning import fair_condition_in, formula_in
from skillset_ls.languages.skillset.properties.comments import Check
from skillset_ls.languages.skillset.resolve.formulas import formula_of
from skillset_ls.languages.skillset.syntax.tree import NAME, Node
from skillset_ls.languages.skillset.translate import running
from skillset_ls.petri.formula import Formula
from skillset_ls.petri.temporal import Claim
from skillset_ls.syntax.tree import ParseError


def _atom(node: Node) -> Formula:
    return running(node.name.text) if node.kind == "running" else formula_of(node, [])


DIALECT = Dialect(
    (NAME, "running", *COMPARISONS),
    _atom,
    "'resource == State' or 'running(skill)'",
    "always reachable running(go)",
    {**dict.fromkeys(COMPARISONS, "a state name"), "(": "a skill name"},
)


@lru_cache(maxsize=4096)
def meaning_of(check: Check) -> Claim | ParseError:
    """The formula of a check, whose names may not resolve."""
    read = fair_condition_in if check.is_fairness else formula_in
    return check.mistake or read(check.tokens, check.marker, DIALECT)
