"""The skillset language's own words for syntax errors."""

from skillset_ls.languages.skillset.syntax.slips import SEPARATORS
from skillset_ls.languages.skillset.syntax.tree import TOO_DEEP
from skillset_ls.syntax.messages import ErrorMessages
from skillset_ls.syntax.tables import END
from skillset_ls.syntax.tree import BAD, NAME, ParseError
from skillset_ls.text.english import listed, quote

_NAMES_AFTER = {
    **dict.fromkeys(("->", "==", "!=", "initial"), "a state name"),
    **dict.fromkeys((":", "type", "<", ","), "a type name"),
    **dict.fromkeys(("effect", "start"), "an effect such as 'resource -> State'"),
}
_INTERCHANGEABLE = (("success", "failure"), ("input", "output", "parameter", "message", "data"))


class SkillsetMessages(ErrorMessages):
    TOO_DEEP = TOO_DEEP

    def error(self) -> ParseError:
        error = super().error()
        if self.repair.is_slip and not self.repair.skip:
            message = (
                "Expected 'initial' and the state in which the resource starts, after its list of states."
            )
            return error._replace(message=message)
        return error

    def known_mistake(self) -> str | None:
        found, previous, text = self.found, self.previous, quote(self.found.text)
        if found.text.startswith("#"):
            return "Comments start with '//', not '#'."
        if found.kind == BAD and found.text[0].isalnum() and NAME in self.stack.expected:
            return f"{text} is not a valid name. Use ASCII letters, digits and '_', and no digit first."
        if found.kind in ("==", "!=") and previous and self.stack.expected == (":",):
            return f"Expected a name and ':' before the condition, as in 'ready: {previous.text} == State'."
        if found.kind in ("sec", "ms") and previous and previous.kind == "DECIMAL":
            return f"Unexpected {text}: a period with a decimal point is in seconds and takes no unit."
        is_stray = self.repair.is_slip and not self.repair.insert
        if (self.only_drops or is_stray) and found.text in SEPARATORS:
            return f"Unexpected {text}. Remove it: spaces and line breaks are the only separators."
        if self.repair.is_slip and found.text == ",":
            block = f"{self.repair.insert[0]} {{ ... }}"
            return f"Unexpected {text}. Write a list in braces, with no commas: '{block}'."
        if is_stray:
            return f"Unexpected {text}. Remove it."
        return None

    def describe(self, kind: str) -> str:
        if kind == NAME:
            return _NAMES_AFTER.get(self.previous.kind if self.previous else "", "a name")
        return "a number" if kind in ("INT", "DECIMAL") else quote(kind)

    def expectation(self) -> str:
        expected = self.stack.expected
        if "not" in expected:
            return "a condition such as 'resource == State'"
        if "precondition" in expected:
            return "a clause such as 'precondition', 'start' or 'success'"
        if "skill" in expected:
            return "a declaration such as 'resource', 'event' or 'skill'"
        kinds = sorted(set(expected) - {END, "=>"}, key=lambda k: (not k.isalpha(), k in ("!=", "false"), k))
        return listed(dict.fromkeys(map(self.describe, kinds)), "or", most=8)

    def alternatives(self, missing: str) -> list[str]:
        if missing in ("and", "or", "=>"):
            return ["and", "or"]
        if not missing.islower() or missing in ("true", "false"):
            return []
        group = next((group for group in _INTERCHANGEABLE if missing in group), (missing,))
        return [kind for kind in group if kind in self.stack.expected]

    def is_certain(self, missing: str) -> bool:
        return super().is_certain(missing) and missing not in ("==", "!=")

    def outer_block(self) -> str:
        return "the skillset" if "skill" in self.stack.expected else "the block"
