"""The outline of a net, and where each node is named."""

from collections.abc import Iterator, Sequence

from skillset_ls.language.navigation import (
    Completions,
    Kind,
    Navigation,
    Occurrence,
    RenameRefused,
    Role,
    SemanticToken,
    Symbol,
)
from skillset_ls.language.petri_net.located import LocatedNet, Site
from skillset_ls.languages.nets.document import Document
from skillset_ls.petri.net import PagePath
from skillset_ls.text.spans import Span


class NetNavigation(Navigation):
    """A name may be quoted or escaped, so none is renamed, completed or coloured."""

    def __init__(self, document: Document) -> None:
        super().__init__(document.text)
        self._nets = document.nets

    def occurrences(self) -> Iterator[Occurrence]:
        for site in (site for net in self._nets for site in net.nodes.values()):
            for span in (site.span, *site.mentions):
                role = Role.DECLARATION if span == site.span else Role.READ
                yield Occurrence(span, site.span, Kind.STATE, role)

    def symbols(self) -> Sequence[Symbol]:
        return [_outline(located) for located in self._nets]

    def blocks(self) -> Iterator[Span]:
        return (site.extent for net in self._nets for site in (*net.pages.values(), *net.nodes.values()))

    def prepare_rename(self, offset: int) -> Span | None:
        return None

    def rename(self, offset: int, new_name: str) -> Sequence[Span]:
        raise RenameRefused("The nodes of a net cannot be renamed here.")

    def completions(self, offset: int) -> Completions:
        return Completions(Span(offset, offset))

    def semantic_tokens(self, span: Span) -> Sequence[SemanticToken]:
        return ()


def _outline(located: LocatedNet) -> Symbol:
    inside: dict[PagePath, list[Symbol]] = {}

    def symbol(site: Site, kind: Kind, detail: str, children: Sequence[Symbol] = ()) -> Symbol:
        ordered = tuple(sorted(children, key=lambda child: child.name_span))
        return Symbol(site.label.strip() or detail, kind, detail, site.span, site.extent, ordered)

    def add(page: PagePath, child: Symbol) -> None:
        # A page of a Tina text is only a comment, which covers nothing.
        is_nested = page and located.pages[page].extent.covers(child.extent)
        inside.setdefault(page if is_nested else (), []).append(child)

    for place in located.net.places:
        add(place.page, symbol(located.nodes[place.name], Kind.STATE, "place"))
    for transition in located.net.transitions:
        add(transition.page, symbol(located.nodes[transition.name], Kind.EVENT, "transition"))
    for path in sorted(located.pages, key=len, reverse=True):
        add(path[:-1], symbol(located.pages[path], Kind.RESOURCE, "page", inside.get(path, ())))
    return symbol(located.site, Kind.MODEL, "net", inside.get((), ()))
