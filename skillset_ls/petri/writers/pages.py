"""A net's nodes, sorted into its tree of pages."""

from dataclasses import dataclass, field

from skillset_ls.petri.net import PetriNet, Place, Transition


@dataclass(slots=True)
class Page:
    places: list[Place] = field(default_factory=list)
    transitions: list[Transition] = field(default_factory=list)
    pages: dict[str, "Page"] = field(default_factory=dict)

    def at(self, path: tuple[str, ...]) -> "Page":
        page = self
        for name in path:
            page = page.pages.setdefault(name, Page())
        return page


def page_tree(net: PetriNet) -> Page:
    root = Page()
    for place in net.places:
        root.at(place.page).places.append(place)
    for transition in net.transitions:
        root.at(transition.page).transitions.append(transition)
    return root
