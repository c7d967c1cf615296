"""How each kind of name or token looks in an editor."""

from typing import NamedTuple

from lsprotocol.types import CompletionItemKind as Item
from lsprotocol.types import SemanticTokenTypes as Token
from lsprotocol.types import SymbolKind as Symbol

from skillset_ls.language.navigation import Kind


class Look(NamedTuple):
    symbol: Symbol
    item: Item
    token: Token


LOOKS = {
    Kind.MODEL: Look(Symbol.Module, Item.Module, Token.Namespace),
    Kind.TYPE: Look(Symbol.Class, Item.Class, Token.Type),
    Kind.PARAMETER: Look(Symbol.Variable, Item.Variable, Token.Parameter),
    Kind.DATA: Look(Symbol.Field, Item.Field, Token.Property),
    Kind.RESOURCE: Look(Symbol.Enum, Item.Enum, Token.Variable),
    Kind.STATE: Look(Symbol.EnumMember, Item.EnumMember, Token.EnumMember),
    Kind.EVENT: Look(Symbol.Event, Item.Event, Token.Event),
    Kind.TASK: Look(Symbol.Function, Item.Function, Token.Function),
    Kind.CLAUSE: Look(Symbol.Property, Item.Property, Token.Property),
    Kind.KEYWORD: Look(Symbol.Property, Item.Keyword, Token.Keyword),
    Kind.OPERATOR: Look(Symbol.Operator, Item.Operator, Token.Operator),
    Kind.NUMBER: Look(Symbol.Number, Item.Value, Token.Number),
    Kind.STRING: Look(Symbol.String, Item.Text, Token.String),
    Kind.COMMENT: Look(Symbol.String, Item.Text, Token.Comment),
    Kind.DIRECTIVE: Look(Symbol.Constant, Item.Constant, Token.Macro),
    Kind.SNIPPET: Look(Symbol.String, Item.Snippet, Token.String),
}
