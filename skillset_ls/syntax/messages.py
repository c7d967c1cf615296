"""Says what a repair mended, in the user's words."""

from collections.abc import Sequence

from skillset_ls.diagnostics.findings import Related
from skillset_ls.syntax.automaton import Stack
from skillset_ls.syntax.lexer import TokenStream
from skillset_ls.syntax.repair import Repair, intended
from skillset_ls.syntax.tables import END
from skillset_ls.syntax.tree import NAME, ParseError, Token
from skillset_ls.text.english import listed, quote, with_article
from skillset_ls.text.spans import Span

_PARTNERS = {"{": "}", "}": "{", "(": ")", ")": "("}


class ErrorMessages:
    """Words one repair. A language overrides the public methods that it can better."""

    TOO_DEEP = "This is nested too deeply."

    def __init__(self, stream: TokenStream, stack: Stack, before: Sequence[Token], repair: Repair) -> None:
        """`before` holds the tokens up to the repair, and `stack` is what they led to."""
        self.stack, self.before, self.repair = stack, before, repair
        self.found = stream.token(repair.at)
        self.previous = before[-1] if before else None
        self.only_drops = repair.skip == 1 and not repair.insert
        # What is missing belongs after the previous token, which may be the last of the previous piece.
        self._behind = stream.token(repair.at - 1).span if repair.at else Span(-1, 0)

    def known_mistake(self) -> str | None:
        """The whole message for a token that is skipped, if the language knows this mistake."""
        return None

    def describe(self, kind: str) -> str:
        """A literal in quotes, and `a time unit` for the terminal TIME_UNIT."""
        if kind in self.stack.grammar.tables.literals:
            return quote(kind)
        return with_article(kind.lower().replace("_", " "))

    def expectation(self) -> str:
        """What could have stood at the error."""
        kinds = sorted(
            (kind for kind in self.stack.expected if kind != END), key=lambda k: not k[0].isalpha()
        )
        return listed(dict.fromkeys(map(self.describe, kinds)), "or", most=8) or "nothing more"

    def alternatives(self, missing: str) -> list[str]:
        """If one keyword is missing, every keyword that would do."""
        keywords, stack = self.stack.grammar.keywords, self.stack
        moves = filter(None, (stack.move(kind) for kind in stack.expected if kind in keywords))
        return [move.kind for move in moves if missing in keywords and move.target.read(self.found.kind, "")]

    def is_certain(self, missing: str) -> bool:
        """Whether one missing terminal can be named, rather than all that could stand there."""
        return missing == NAME or not missing[0].isalpha()

    def outer_block(self) -> str:
        """What a missing `}` closes, if its `{` lies before the piece."""
        return "the block"

    def error(self) -> ParseError:
        if self.repair.skip:
            message = self.known_mistake()
            return ParseError(message, self.found.span) if message else self._unexpected()
        (missing, *more), found, previous = self.repair.insert, self.found, self.previous
        if missing in ("}", ")"):
            return self._unclosed(missing)
        if not more and (keywords := self.alternatives(missing)):
            wanted = listed(map(quote, keywords), "or", most=8)
        else:
            wanted = self.describe(missing) if not more and self.is_certain(missing) else self.expectation()
            if (
                previous
                and previous.text
                and (missing != NAME or found.kind not in self.stack.grammar.after_names)
            ):
                return ParseError(f"Expected {wanted} after {quote(previous.text)}.", self._behind)
        if found.kind == END:
            return ParseError(f"Expected {wanted} before the end of the file.", self._behind)
        return ParseError(f"Expected {wanted} before {quote(found.text)}.", found.span)

    def _unexpected(self) -> ParseError:
        found, repair, text = self.found, self.repair, quote(self.found.text)
        fits, guess = self.stack.read(found.kind, ""), intended(found.text, self.stack)
        if self.only_drops and found.kind in _PARTNERS:
            return ParseError(f"Unexpected {text}: it has no matching '{_PARTNERS[found.kind]}'.", found.span)
        if self.only_drops and fits:
            return ParseError(f"Unexpected {text}. Remove it, or finish what it begins.", found.span)
        if guess and repair.insert == (guess,):
            return ParseError(f"Unexpected {text}. Did you mean '{guess}'?", found.span, guess)
        if fits and repair.skip == 1 and len(repair.insert) == 1:
            return ParseError(f"Expected {self.describe(repair.insert[0])}, but found {text}.", found.span)
        message = f"Expected {self.expectation()}, but found {text}."
        if guess and found.kind == NAME:
            return ParseError(f"{message} Did you mean '{guess}'?", found.span, guess)
        return ParseError(message, found.span)

    def _unclosed(self, closer: str) -> ParseError:
        opener, before, depth = _PARTNERS[closer], self.before, 0
        for index in reversed(range(len(before))):
            depth += (before[index].kind == closer) - (before[index].kind == opener)
            if depth < 0:
                related = (Related(f"The '{opener}' is here.", before[index].span),)
                owner = before[index - 1].text if closer == "}" and index else ""
                what = f"the block of {quote(owner)}" if owner.isidentifier() else f"the '{opener}'"
                return ParseError(f"Expected '{closer}' to close {what}.", self._behind, related=related)
        return ParseError(f"Expected '}}' to close {self.outer_block()}.", self._behind)
