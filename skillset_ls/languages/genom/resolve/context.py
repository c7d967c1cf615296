"""What the steps of resolution share: the findings so far, and where each name is written."""

from collections.abc import Iterable, Sequence
from itertools import islice

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import DUPLICATE_NAME, UNKNOWN_NAME
from skillset_ls.language.navigation import Occurrence, Role, Symbol
from skillset_ls.languages.genom.model import Name
from skillset_ls.languages.genom.resolve.symbols import Category, Declaration, Scope
from skillset_ls.languages.genom.rules import INVALID_DECLARATION
from skillset_ls.syntax.spelling import similar
from skillset_ls.syntax.tree import Node, Token
from skillset_ls.text.english import with_article
from skillset_ls.text.spans import Span

_MAX_GUESSES = 50
_MAX_CHOICES = 500


class Context:
    def __init__(self, *, is_open: bool) -> None:
        self.is_open = is_open
        """Some text could not be read, so an unknown type, constant or interface may well be declared."""
        self.root = Scope((), None)
        self.findings: list[Finding] = []
        self.occurrences: list[Occurrence] = []
        self.outline: list[Symbol] = []
        self.scopes: list[tuple[Span, Scope]] = []
        """The extent of each block that opens one, the outer ones first."""
        self.enumerators: dict[str, Declaration] = {}
        self.assumed_ports: list[Name] = []
        self._guesses = 0

    def declare(self, table: dict[str, Declaration], name: Token | Name, category: Category) -> Declaration:
        """The first declaration of a name stays in the table. A file may be included twice, though."""
        declaration = Declaration(name.text, category, name.span, namespace=id(table))
        first = table.setdefault(name.text, declaration) if name.text else declaration
        if first.span != name.span:
            message = f"'{name.text}' is already declared, as {with_article(first.category)}. Rename one."
            related = (Related("It is first declared here.", first.span),)
            self.findings.append(Finding(DUPLICATE_NAME, message, name.span, related, subject=name.text))
        self.mention(name, first if first.span == name.span else declaration, Role.DECLARATION)
        return declaration

    def mention(self, name: Token | Name, declaration: Declaration, role: Role = Role.READ) -> None:
        if name.text:
            occurrence = Occurrence(name.span, declaration, declaration.kind, role, declaration.namespace)
            self.occurrences.append(occurrence)

    def add_to_outline(self, declaration: Declaration, extent: Span, detail: str = "") -> None:
        name, span = declaration.name, declaration.span
        if name and extent.covers(span):
            self.outline.append(Symbol(name, declaration.kind, detail or declaration.category, span, extent))

    def invalid(self, message: str, span: Span, *related: Related, spares_model: bool = False) -> None:
        self.findings.append(
            Finding(INVALID_DECLARATION, message, span, related, subject=message, spares_model=spares_model)
        )

    def unknown(self, message: str, name: Token | Name, choices: Iterable[str], advice: str = "") -> None:
        if not name.text:
            return
        self._guesses += 1
        guesses = similar(name.text, islice(choices, _MAX_CHOICES)) if self._guesses <= _MAX_GUESSES else []
        guess = next(iter(guesses), None)
        full = f"{message} Did you mean '{guess}'?" if guess else f"{message} {advice}".rstrip()
        self.findings.append(Finding(UNKNOWN_NAME, full, name.span, subject=message, suggestion=guess))

    def look_up(self, node: Node, scope: Scope, wanted: Sequence[Category]) -> Declaration | None:
        """Resolves a `scoped_name`. None if it is unknown, or of another category."""
        first, *rest = names = node.names
        scopes = [self.root] if node.children[0].kind == "::" else list(scope.outwards())
        # A name may be hidden by an inner one, as a module is by a type of the same name.
        starts = [each.names[first.text] for each in scopes if first.text in each.names]
        chains = [_follow(start, rest) for start in starts]
        whole = [chain for chain in chains if len(chain) == len(names)]
        chain = next((c for c in whole if c[-1].category in wanted), max(chains, key=len, default=[]))
        for name, declaration in zip(names, chain, strict=False):
            self.mention(name, declaration)
        if len(chain) == len(names):
            if chain[-1].category in wanted:
                return chain[-1]
            found, needed = with_article(chain[-1].category), with_article(wanted[0])
            if not self.is_open or chain[-1].category not in ("module", "component"):
                self.invalid(f"'{names[-1].text}' is {found}, but {needed} is needed here.", names[-1].span)
        elif not self.is_open and (first.text != "genom" or not rest):
            # genom3 declares the module `genom` itself.
            name = names[len(chain)]
            scopes = [each.scope for each in chain[-1:] if each.scope] if chain else scopes
            is_last = name is names[-1]
            choices = (
                d.name for s in scopes for d in s.names.values() if not is_last or d.category in wanted
            )
            place = f" in '{chain[-1].name}'" if chain else ""
            message = f"There is no {wanted[0] if is_last else 'module'} '{name.text}'{place}."
            self.unknown(message, name, choices, "Declare it above, or include the file that does.")
        return None


def _follow(start: Declaration, names: Sequence[Token]) -> list[Declaration]:
    chain = [start]
    for name in names:
        scope = chain[-1].scope
        inner = [scope, *scope.interfaces] if scope else []
        if (found := next((s.names[name.text] for s in inner if name.text in s.names), None)) is None:
            break
        chain.append(found)
    return chain
