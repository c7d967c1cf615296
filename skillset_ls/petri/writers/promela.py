"""Promela, for Spin. It is written from the folded net, so it has no variants and no exit places."""

import re

from skillset_ls.petri.folded import FoldedNet, Step, Variable
from skillset_ls.petri.formula import And, Formula, Is, Not


def write_promela(net: FoldedNet) -> str:
    """With `spin -o2`, which keeps variables that are only written, Spin stores exactly the net's states."""
    names = _Names(net)
    lines = [f"/* {_plain(net.name)} */", ""]
    lines += (names.declaration(variable) for variable in net.variables)
    ordinary = [names.option(step) for step in net.steps if not step.forced] or ["        :: false"]
    forced = [names.option(step) for step in net.steps if step.forced]
    lines += ["", "active proctype model() {", "    do", "    :: { if", *ordinary]
    if forced:
        lines += ["    fi } unless { if", *forced]
    return "\n".join([*lines, "    fi }", "    od", "}", ""])


class _Names:
    def __init__(self, net: FoldedNet) -> None:
        # The number keeps names apart from each other, and from the words of Promela and C.
        self._variables = {v.name: f"v{i}_{_plain(v.name)[:60]}" for i, v in enumerate(net.variables)}
        self._codes = {(v.name, value): code for v in net.variables for code, value in enumerate(v.values)}

    def declaration(self, variable: Variable) -> str:
        count = len(variable.values)
        kind = "bit" if count <= 2 else "byte" if count <= 256 else "int"
        legend = ", ".join(f"{code} {_plain(value)}" for code, value in enumerate(variable.values))
        initial = self._codes[variable.name, variable.initial]
        return f"{kind} {self._variables[variable.name]} = {initial}; /* {legend} */"

    def option(self, step: Step) -> str:
        effects = [f"{self._variables[name]} = {self._codes[name, value]}" for name, value in step.effects]
        body = "; ".join(effects) or "skip"
        return f"        :: d_step {{ {self._condition(step.guard)} -> {body} }} /* {_plain(step.id)} */"

    def _condition(self, formula: Formula) -> str:
        if isinstance(formula, Is):
            return f"{self._variables[formula.variable]} == {self._codes[formula.variable, formula.value]}"
        if isinstance(formula, Not):
            return f"!({self._condition(formula.operand)})"
        joint, unit = (" && ", "1 == 1") if isinstance(formula, And) else (" || ", "0 == 1")
        parts = [self._condition(operand) for operand in formula.operands if operand != type(formula)(())]
        return f"({joint.join(parts)})" if len(parts) > 1 else next(iter(parts), unit)


def _plain(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9_]", "_", text)
