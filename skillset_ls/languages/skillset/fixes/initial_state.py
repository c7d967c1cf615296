"""Gives a resource its missing `initial`. Only its author knows the state, unless there is just one."""

from itertools import count

from skillset_ls.diagnostics.findings import Fix
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.editing.trivia import Trivia
from skillset_ls.languages.skillset.syntax.lexer import Lexer
from skillset_ls.languages.skillset.syntax.slips import SEPARATORS, is_hash_comment
from skillset_ls.languages.skillset.syntax.tree import Node
from skillset_ls.text.spans import Edit, Span

_AT_REST = frozenset({"free", "idle", "available", "unlocked", "unused", "off", "init", "initial"})


def initial_states(document: Document, offset: int) -> list[Fix]:
    """`offset` is where the parser missed it. The likeliest state comes first, with the reason."""
    start, piece = document.tree.piece_at(offset - 1)
    if piece.node.kind != "resource":
        return []
    listed, initial, transitions = piece.node.nodes()
    keyword, name = initial.own_tokens
    states = list(dict.fromkeys(state.text for state in listed.names if state.text))
    if not states or not any(not each.text and start + each.start == offset for each in (keyword, name)):
        return []
    if name.text:
        return [Fix(f"Add 'initial' before '{name.text}'", (Edit.insertion(start + name.start, "initial "),))]
    likeliest, reason = _likeliest(states, transitions)
    is_sure = len(states) == 1
    rest = [] if keyword.text or transitions.children[-1].end > initial.end else ["transition all"]
    at, gap = (
        (offset, " ") if keyword.text else _place_after(Trivia(document.tree), listed.span.shifted(start))
    )
    fixes = []
    for state in sorted(states, key=lambda state: state != likeliest):
        clauses = [state if keyword.text else f"initial {state}", *rest]
        note = "" if is_sure else f" (a guess: {reason})" if state == likeliest else " (a guess)"
        title = "Add " + " and ".join(f"'{clause}'" for clause in clauses) + note
        fixes.append(Fix(title, (Edit.insertion(at, "".join(gap + clause for clause in clauses)),), is_sure))
    return fixes


def _place_after(trivia: Trivia, states: Span) -> tuple[int, str]:
    """Where the next clause goes, and the space before it. A stray `;` or `#` comment stays in its line."""
    lexer = Lexer(trivia.text, states.end)
    tokens = map(lexer.token, count())
    last = states.end
    while (token := next(tokens)).text in SEPARATORS or is_hash_comment(token):
        last = states.end + token.end if trivia.is_one_line(states.end, states.end + token.start) else last
    if (at := trivia.end_of_line(last)) is None:
        return states.end, " "
    return at, trivia.line_end(at) + trivia.indentation(states.start)


def _likeliest(states: list[str], transitions: Node) -> tuple[str, str]:
    moves = [(a.text, b.text) for a, b in (move.names for move in transitions.nodes()) if a.text != b.text]
    sources = {source for source, _ in moves} - {target for _, target in moves}
    if len(unentered := [state for state in states if state in sources]) == 1:
        return unentered[0], "no transition leads to it"
    at_rest = next((state for state in states if state.lower() in _AT_REST), states[0])
    return at_rest, "it is listed first" if at_rest == states[0] else "by its name"
