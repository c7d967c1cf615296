"""Groups a file's pieces into skillsets, and works out how far each syntax error casts doubt."""

from dataclasses import dataclass, field

from skillset_ls.languages.skillset.syntax.tree import DECLARATIONS, FILE_END, Piece, Token, Tree


@dataclass(slots=True)
class SkillsetOutline:
    start: int
    head: Piece
    members: list[tuple[int, Piece]] = field(default_factory=list)
    is_intact: bool = True
    """No text that may belong to it was skipped or guessed."""


@dataclass(slots=True)
class Outline:
    skillsets: list[SkillsetOutline] = field(default_factory=list)
    types: list[tuple[int, Token]] = field(default_factory=list)
    skipped_words: set[str] = field(default_factory=set)
    """Any of them may have been meant as a declaration."""
    may_lack_types: bool = False
    is_cut_short: bool = False


def outline_of(tree: Tree) -> Outline:
    outline = Outline()
    current: SkillsetOutline | None = None
    doubts_next = doubts_rest = False
    for start, piece in tree:
        kind = piece.node.kind
        if piece.errors:
            is_outside = kind in ("types", "skillset_head", FILE_END)
            # Stray text between two skillsets may belong to either.
            if current and (kind != "skillset_head" or piece.errors[0].extent.start <= piece.node.start):
                current.is_intact = False
            is_endless = any(error.endless for error in piece.errors)
            doubts_next |= is_outside
            doubts_rest |= is_endless
            outline.may_lack_types |= is_outside
            outline.is_cut_short |= is_endless and kind == FILE_END
            outline.skipped_words.update(token.text for token in piece.skipped)
        if kind in DECLARATIONS and current:
            current.members.append((start, piece))
        elif kind == "skillset_head":
            current = SkillsetOutline(start, piece, is_intact=not (doubts_next or doubts_rest))
            outline.skillsets.append(current)
            doubts_next = False
        elif kind == "types" and not piece.errors:
            outline.types += [(start, name) for name in piece.node.names]
    return outline
