"""The meaning of a formula's nodes."""

from skillset_ls.languages.skillset.syntax.tree import MAX_FORMULA_DEPTH, Node, Token
from skillset_ls.petri.formula import FALSE, TRUE, And, Formula, Is, Not, Or


class TooDeep(Exception):
    pass


def formula_of(node: Node, uses: list[tuple[Token, Token]], depth: int = 0) -> Formula:
    """Adds each resource and state that the formula names to `uses`."""
    if depth > MAX_FORMULA_DEPTH:
        raise TooDeep
    if node.kind == "comparison":
        resource, state = node.names
        uses.append((resource, state))
        atom = Is(resource.text, state.text)
        return atom if node.children[1].kind == "==" else Not(atom)
    if node.kind == "constant":
        return TRUE if node.children[0].kind == "true" else FALSE
    parts = node.nodes()
    # Each `=>` wraps all that is to its left in an Or and a Not.
    depth += 2 * (len(parts) - 1) if node.kind == "implication" else 1
    operands = [formula_of(part, uses, depth) for part in parts]
    if node.kind == "conjunction":
        return And(tuple(operands))
    if node.kind == "disjunction":
        return Or(tuple(operands))
    if node.kind == "negation":
        return Not(operands[0])
    formula = operands[0]
    for conclusion in operands[1:]:
        formula = Or((Not(formula), conclusion))
    return formula
