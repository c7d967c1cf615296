"""The skillset grammar, and what error recovery should know about the language."""

from pathlib import Path

from skillset_ls.languages.skillset.syntax.tree import DECLARATIONS, MAX_FORMULA_DEPTH, PIECES
from skillset_ls.syntax.automaton import Grammar

GRAMMAR = Grammar(
    Path(__file__).with_name("skillset.lark"),
    reserved=(),
    after_names=frozenset({":", "==", "!=", "->"}),
    slips={
        "=": ("==", "->", ":"),
        "!": ("not", "!="),
        "~": ("not",),
        ";": (":",),
        "skill": (),  # It may be out of place, but is no slip for `skillset`.
        **dict.fromkeys(("===", "is"), ("==",)),
        **dict.fromkeys(("==", "=>", ":=", "<-", "-->", "-", ">"), ("->",)),
        **dict.fromkeys(("->", "==>", "implies"), ("=>",)),
        **dict.fromkeys(("<>", "!==", "=!"), ("!=",)),
        **dict.fromkeys(("&&", "&"), ("and",)),
        **dict.fromkeys(("||", "|"), ("or",)),
        **dict.fromkeys(("s", "seconds"), ("sec",)),
    },
    restarts=frozenset({*DECLARATIONS, "skillset"}),
    pieces=PIECES,
    max_depth=3 * MAX_FORMULA_DEPTH + 40,  # No formula within the limit needs as much.
)
