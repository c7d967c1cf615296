"""Texts with a cursor, written `|`, for the navigation tests."""

from lsprotocol import types

from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.navigation import SkillsetNavigation

# Before each name, on its line, stand characters whose width depends on the position encoding.
AWKWARD = (
    "/* \U0001f916 two\r\n   lines \u2028 */ skillset bot {\r\n"
    "\f/* é\U0001f9be */ resource arm { state { Free Busy } initial Free transition all }\r"
    "  skill grab {\n"
    "    /* \u2028\U0001f916 */ precondition ok: arm == Free /* \U0001f916 */ start arm -> Busy\r\n"
    "    success done { }\r\n"
    "  }\r\n"
    "}\r\n"
)


def cursor(marked):
    """The text, its navigation and the cursor."""
    text = marked.replace("|", "", 1)
    return text, SkillsetNavigation(read_document(text)), marked.index("|")


def at(buffer, words):
    """The document and position arguments for the start of the first `words`."""
    return {"text_document": buffer.id, "position": buffer.position(buffer.text.index(words))}


def decoded(editor, buffer, tokens):
    """Semantic tokens as their text, type and modifiers."""
    legend = editor.initialize_result.capabilities.semantic_tokens_provider.legend
    line = column = 0
    found = []
    for index in range(0, len(tokens.data), 5):
        down, right, length, kind, bits = tokens.data[index : index + 5]
        line, column = line + down, right if down else column + right
        range_ = types.Range(types.Position(line, column), types.Position(line, column + length))
        assert buffer.position(buffer.offset(range_.end)) == range_.end
        modifiers = [name for bit, name in enumerate(legend.token_modifiers) if bits >> bit & 1]
        found.append((buffer.text_at(range_), legend.token_types[kind], *modifiers))
    return found
