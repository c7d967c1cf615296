"""Templates for declarations and clauses, as each dialect writes them."""

import re
from functools import cache

from skillset_ls.languages.skillset.dialect import Dialect

_HOLE = re.compile(r"<(\w[\w .]*)>")
_NUMBERED = re.compile(r"\$\{\d+:([^}]*)\}|\$0")
_TEST = "<resource_name> == <State>"
_MOVE = "<resource_name> -> <State>"


@cache
def snippets(dialect: Dialect) -> dict[str, str]:
    """By keyword: what follows it, which is also what one item of its block looks like."""
    interrupting = ["interrupting <true>"] if dialect.has_interrupting else []
    effect = f"effect {_MOVE}"
    templates = {
        "skillset": _block("<name> ", "$0"),
        "data": f"<name>: <Type> period <{dialect.one_second}>",
        "resource": _block("<name> ", "state { <Free> <Busy> }", "initial <Free>", "transition all"),
        "event": _block("<name> ", f"guard {_TEST}", "effect <resource_name> -> <Next>"),
        "skill": _block(
            "<name> ",
            "precondition <ready>: <resource_name> == <Free>",
            "start <resource_name> -> <Busy>",
            f"interrupt {{ {' '.join([*interrupting, 'effect <resource_name> -> <Free>'])} }}",
            "success <done> { effect <resource_name> -> <Free> }",
        ),
        **dict.fromkeys(("parameter", "input", "output", "message"), "<name>: <Type>"),
        "precondition": f"<name>: {_TEST}",
        "invariant": _block("<name> ", f"guard {_TEST}"),
        "progress": _block(
            "", f"period <{dialect.one_second}>", f"{dialect.progress_keyword} <name>: <Type>"
        ),
        "interrupt": _block("", *interrupting, effect),
        **dict.fromkeys(("success", "failure"), _block("<name> ", effect)),
        "postcondition": f"<name>: {_TEST}" if dialect.names_postconditions else _TEST,
        "period": f"<{dialect.one_second}>",
    }
    return {keyword: _numbered(template) for keyword, template in templates.items()}


def plain(snippet: str, line_start: str, indent: str) -> str:
    """With each placeholder's default. `line_start` is a line end and the cursor's indentation."""
    text = _NUMBERED.sub(lambda match: match[1] or "", snippet)
    return text.replace("\t", indent).replace("\n", line_start)


def _block(head: str, *lines: str) -> str:
    return head + "{\n" + "".join(f"\t{line}\n" for line in lines) + "}"


def _numbered(template: str) -> str:
    """Turns `<default>` into LSP placeholders. Those with the same default share a number."""
    numbers: dict[str, int] = {}
    return _HOLE.sub(lambda hole: f"${{{numbers.setdefault(hole[1], len(numbers) + 1)}:{hole[1]}}}", template)
