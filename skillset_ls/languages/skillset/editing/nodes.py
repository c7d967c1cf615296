"""Views of the syntax tree whose offsets are the file's, not a piece's."""

from skillset_ls.languages.skillset.syntax.tree import DECLARATIONS, Node, Token, Tree

BLOCK = "block"
"""The kind of `event { ... }` and its like, which the tree holds as a row of pieces."""

_FORMULAS = ("implication", "disjunction", "conjunction", "negation", "group")


def shifted(node: Node, by: int) -> Node:
    """A copy that is moved by an offset. Compound formulas lose their insides, which may be very deep."""
    children = [
        shifted(child, by) if isinstance(child, Node) else _moved(child, by)
        for child in (() if node.kind in _FORMULAS else node.children)
    ]
    return Node(node.kind, node.start + by, node.end + by, tuple(children))


def skillset_nodes(tree: Tree) -> list[Node]:
    """Each skillset as one node. Its declarations hold only their first token."""
    skillsets: list[Node] = []
    unclosed: list[tuple[str, list[Node | Token]]] = []
    for start, piece in tree:
        node = piece.node
        if node.kind in ("skillset_head", "block_head"):
            kind = BLOCK if node.kind == "block_head" else "skillset"
            unclosed.append((kind, [*shifted(node, start).children]))
        elif node.kind in DECLARATIONS and unclosed:
            first = _moved(node.keyword or node.name, start)
            unclosed[-1][1].append(Node(node.kind, node.start + start, node.end + start, (first,)))
        elif node.kind in ("skillset_end", "block_end") and unclosed:
            kind, children = unclosed.pop()
            children += shifted(node, start).children
            whole = Node(kind, children[0].start, children[-1].end, tuple(children))
            if unclosed:
                unclosed[-1][1].append(whole)
            else:
                skillsets.append(whole)
    return skillsets


def declaration_at(tree: Tree, offset: int) -> Node:
    start, piece = tree.piece_at(offset)
    return shifted(piece.node, start)


def body_of(node: Node) -> tuple[Node | Token, ...]:
    """From the opening brace to the closing one; empty if the node has none of its own."""
    index = next((i for i, child in enumerate(node.children[:4]) if child.kind == "{"), None)
    return () if index is None else node.children[index:]


def keyword_of(section: Node | Token) -> str:
    return section.children[0].kind if isinstance(section, Node) else ""


def _moved(token: Token, by: int) -> Token:
    return Token(token.kind, token.start + by, token.end + by, token.text)
