"""XML with positions. No entity is expanded, and nothing outside the text is loaded."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from skillset_ls.languages.nets.draft import Comment
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.text.spans import Span

MAX_DEPTH = 200
_TAG = re.compile(r"""<[^>"']*(?:(?:"[^"]*"|'[^']*')[^>"']*)*>""")
_ATTRIBUTE = re.compile(r"""\s([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")
_HASH_BEFORE_DIRECTIVE = re.compile(r"((?:^|(?<=[\r\n]))[ \t]*)#(?=[ \t]*@)")
_ESCAPED_SIGN = re.compile(r"&(lt|gt);(=?)")
_ENTITY = re.compile(r"&(?!(?:lt|gt|amp|quot|apos);)[\w.:-]+;")


@dataclass(eq=False, slots=True)
class Element:
    tag: str
    """The tag's name, without its namespace prefix."""
    attributes: dict[str, str]
    source: str
    start: int
    closing: int = 0
    """Where its end tag starts."""
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    @property
    def opening(self) -> Span:
        match = _TAG.match(self.source, self.start)
        return Span(self.start, match.end() if match else self.start)

    @property
    def extent(self) -> Span:
        opening = self.opening
        if self.source[opening.end - 2] == "/":
            return opening
        return Span(self.start, self.source.find(">", self.closing) + 1)

    def get(self, attribute: str) -> str:
        return self.attributes.get(attribute, "")

    def span_of(self, attribute: str) -> Span:
        """The attribute's value, or else the start tag."""
        opening = self.opening
        for match in _ATTRIBUTE.finditer(self.source, opening.start, opening.end):
            if match[1] == attribute:
                return Span(match.start(2) + 1, match.end(2) - 1)
        return opening

    def all(self, tag: str) -> Iterator["Element"]:
        return (child for child in self.children if child.tag == tag)

    def find(self, tag: str) -> "Element | None":
        return next(self.all(tag), None)

    @property
    def value(self) -> str:
        """The text of a label, wherever the dialect keeps it."""
        holder = self.find("text") or self.find("value")
        return (holder.text if holder else self.get("value") or self.text).strip()

    def label(self, tag: str) -> str:
        child = self.find(tag)
        return child.value if child else ""


class _Stop(Exception):
    pass


def parse_xml(text: str, problems: Problems) -> tuple[Element | None, list[Comment]]:
    builder = _Builder(text, problems)
    return builder.root(), builder.comments


class _Builder:
    def __init__(self, text: str, problems: Problems) -> None:
        self.comments: list[Comment] = []
        self._text = text
        self._problems = problems
        self._data = text.encode("utf-8", "surrogatepass")
        self._byte = self._character = 0
        self._open = [Element("", {}, text, 0)]
        self._texts: list[list[str]] = [[]]
        # The text is decoded already, so this overrides the encoding that it declares.
        self._parser = expat.ParserCreate("utf-8")

    def root(self) -> Element | None:
        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = lambda data: self._texts[-1].append(data)
        parser.CommentHandler = self._comment
        parser.StartDoctypeDeclHandler = self._doctype
        try:
            parser.Parse(self._data, True)
        except expat.ExpatError as error:
            at = self._offset(max(parser.ErrorByteIndex, self._byte))
            self._problems.malformed(self._error_message(error), Span(at, min(at + 1, len(self._text))))
        except _Stop:
            pass
        else:
            return self._open[0].children[0]
        return None

    def _error_message(self, error: expat.ExpatError) -> str:
        cause, tag = expat.ErrorString(error.code), self._open[-1].tag
        if cause == expat.errors.XML_ERROR_NO_ELEMENTS:
            return f"The file ends before <{tag}> is closed." if tag else "The file holds no net."
        if cause == expat.errors.XML_ERROR_TAG_MISMATCH and tag:
            return f"This end tag does not match <{tag}>, which is still open."
        return f"The file is not valid XML here: {cause}."

    def _offset(self, byte: int) -> int:
        """Turns a byte offset into a character offset. Calls must come in text order."""
        if len(self._data) == len(self._text):
            return byte
        self._character += len(self._data[self._byte : byte].decode("utf-8", "ignore"))
        self._byte = byte
        return self._character

    def _here(self) -> int:
        return self._offset(self._parser.CurrentByteIndex)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition(":")[2], attributes, self._text, self._here())
        if len(self._open) > MAX_DEPTH:
            self._problems.refuse(f"Elements nested more than {MAX_DEPTH} deep", element.opening)
            raise _Stop
        self._open[-1].children.append(element)
        self._open.append(element)
        self._texts.append([])

    def _end(self, _: str) -> None:
        element = self._open.pop()
        element.closing, element.text = self._here(), "".join(self._texts.pop())

    def _comment(self, _: str) -> None:
        start = self._here()
        end = self._text.find("-->", start + 4)
        body = _as_in_tina(self._text[start + 4 : end])
        self.comments.append(Comment(body, start + 4, Span(start, end + 3)))

    def _doctype(self, _: str, __: str | None, ___: str | None, has_subset: bool) -> None:
        start = max(self._text.rfind("<!DOCTYPE", 0, self._here() + 1), 0)
        # Beside an external DTD, the parser would drop an unknown entity without a word.
        if has_subset or _ENTITY.search(self._text):
            feature = "XML entities and other DOCTYPE declarations"
            self._problems.refuse(feature, Span(start, start + 9), "Write the text out in full.")
            raise _Stop


def _as_in_tina(comment: str) -> str:
    """A directive may keep its `#`, and have `<` and `>` escaped. Every other character keeps its place."""
    comment = _HASH_BEFORE_DIRECTIVE.sub(r"\1 ", comment)
    return _ESCAPED_SIGN.sub(lambda sign: ("<" if sign[1] == "lt" else ">") + sign[2] + "   ", comment)
