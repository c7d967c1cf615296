"""How each kind of name or token looks in an editor."""

from typing import NamedTuple

from lsprotocol.types import CompletionItemKind as Item
from lsprotocol.types import SemanticTokenTypes as Token
from lsprotocol.types import SymbolKind as Symbol

from skillset_ls.language.navigation import Kind


class LspKinds(NamedTuple):
    symbol: Symbol
    item: Item
    token: Token


LSP_KINDS = {
    Kind.MODEL: LspKinds(Symbol.Module, Item.Module, Token.Namespace),
    Kind.TYPE: LspKinds(Symbol.Class, Item.Class, Token.Type),
    Kind.PARAMETER: LspKinds(Symbol.Variable, Item.Variable, Token.Parameter),
    Kind.DATA: LspKinds(Symbol.Field, Item.Field, Token.Property),
    Kind.RESOURCE: LspKinds(Symbol.Enum, Item.Enum, Token.Variable),
    Kind.STATE: LspKinds(Symbol.EnumMember, Item.EnumMember, Token.EnumMember),
    Kind.EVENT: LspKinds(Symbol.Event, Item.Event, Token.Event),
    Kind.TASK: LspKinds(Symbol.Function, Item.Function, Token.Function),
    Kind.CLAUSE: LspKinds(Symbol.Property, Item.Property, Token.Property),
    Kind.KEYWORD: LspKinds(Symbol.Property, Item.Keyword, Token.Keyword),
    Kind.OPERATOR: LspKinds(Symbol.Operator, Item.Operator, Token.Operator),
    Kind.NUMBER: LspKinds(Symbol.Number, Item.Value, Token.Number),
    Kind.STRING: LspKinds(Symbol.String, Item.Text, Token.String),
    Kind.COMMENT: LspKinds(Symbol.String, Item.Text, Token.Comment),
    Kind.DIRECTIVE: LspKinds(Symbol.Constant, Item.Constant, Token.Macro),
    Kind.SNIPPET: LspKinds(Symbol.String, Item.Snippet, Token.String),
}
