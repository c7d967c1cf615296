"""The lines around an `@allow` comment decide what it belongs to, so it limits the layout."""

from bisect import bisect_left
from operator import attrgetter

from skillset_ls.language.directives import MARKER
from skillset_ls.languages.skillset.editing.owners import Owners
from skillset_ls.languages.skillset.editing.trivia import Trivia
from skillset_ls.languages.skillset.formatting.words import Word
from skillset_ls.languages.skillset.syntax.tree import Tree
from skillset_ls.text.spans import Span


class AllowComments:
    def __init__(self, tree: Tree, words: list[Word]) -> None:
        self._words = words
        trivia = Trivia(tree)
        self._owners = Owners(trivia)
        self._owner_of = {
            index: self._owners.of_comment(Span(word.start, word.end))
            for index, word in enumerate(words)
            if word.is_comment and MARKER in word.text
        }
        # The comments that are about the code before them, with the end of that code.
        self._trailing = {
            index: trivia.code_before(words[index].start)
            for index, owner in self._owner_of.items()
            if not trivia.starts_line(words[index].start)
            and not (owner and owner.span.start > words[index].start)
        }

    def owners(self) -> list[tuple[str, int, int] | None]:
        """What each directive belongs to, in a form that does not depend on the layout."""
        return [
            (owner.kind, self._index(owner.span.start), self._index(owner.span.end)) if owner else None
            for owner in self._owner_of.values()
        ]

    def must_trail(self, index: int) -> bool:
        return index in self._trailing

    def hugging_braces(self, opening_of: dict[int, int]) -> set[int]:
        """In `effect a -> B } // @allow`, a brace on a line of its own would take the comment along."""
        hugging = set()
        words, ending_at = self._words, self._owners.ending_at
        for end in set(self._trailing.values()):
            index = self._index(end) - 1
            while index in opening_of and ending_at(words[index].end) != ending_at(
                words[opening_of[index]].end
            ):
                hugging.add(index)
                index -= 1
                while words[index].is_comment:
                    index -= 1
        return hugging

    def _index(self, offset: int) -> int:
        return bisect_left(self._words, offset, key=attrgetter("start"))
