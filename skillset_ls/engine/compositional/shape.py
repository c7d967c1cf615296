"""A subnet of a net without its names, so that parts of equal structure are equal values."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from skillset_ls.petri.firing import Counts, Game
from skillset_ls.petri.net import PetriNet

Numbered = tuple[tuple[int, int], ...]
"""Places, each with a number of tokens."""

_MOST_ROUNDS = 12


class Move(NamedTuple):
    needs: Numbered
    bans: Numbered
    changes: Numbered
    above: tuple[int, ...]
    """The moves with priority over it."""
    is_failure: bool
    """Whether it stands for an inner page that goes wrong."""


class Shape(NamedTuple):
    tokens: tuple[int, ...]
    weights: tuple[int, ...]
    """How many states of the flat net a token in each place stands for."""
    moves: tuple[Move, ...]
    inner_pages: tuple[tuple[int, ...], ...]
    """The places that stand for each inner page. Together they may hold one token at most."""
    ports: tuple[int, ...]
    """The input and the output place, if it is a page."""


class Subnet(NamedTuple):
    """A shape, with the names that its numbers stand for."""

    shape: Shape
    places: tuple[str, ...]
    transitions: tuple[str, ...]


def subnet_of(
    net: PetriNet,
    weights: Mapping[str, int],
    inner_pages: Sequence[Sequence[str]],
    failures: set[str],
    ports: Sequence[str] = (),
) -> Subnet:
    game = Game(net)
    colours = _refined_colours(game, weights, ports)
    places = tuple(sorted(game.initial, key=colours.__getitem__))
    transitions = tuple(sorted(game.rules, key=colours.__getitem__))
    number = {name: index for names in (places, transitions) for index, name in enumerate(names)}

    def numbered(counts: Counts) -> Numbered:
        return tuple(sorted((number[place], count) for place, count in counts))

    def move(name: str) -> Move:
        rule, above = game.rules[name], sorted(number[other] for other in game.above.get(name, ()))
        arcs = numbered(rule.needs), numbered(rule.bans), numbered(rule.changes)
        return Move(*arcs, tuple(above), name in failures)

    shape = Shape(
        tuple(game.initial[place] for place in places),
        tuple(weights.get(place, 1) for place in places),
        tuple(map(move, transitions)),
        tuple(sorted(tuple(sorted(number[place] for place in group)) for group in inner_pages)),
        tuple(number[place] for place in ports),
    )
    return Subnet(shape, places, transitions)


def _refined_colours(game: Game, weights: Mapping[str, int], ports: Sequence[str]) -> dict[str, int]:
    """Tells nodes apart by their surroundings. It only orders them, so a tie can cost a check, no verdict."""
    links: dict[str, list[tuple[int, int, str]]] = {name: [] for name in (*game.initial, *game.rules)}
    for name, rule in game.rules.items():
        for kind, counts in enumerate((rule.needs, rule.bans, rule.changes)):
            for place, count in counts:
                links[name].append((kind, 2 * count, place))  # Doubled, since -1 hashes like -2.
                links[place].append((kind, 2 * count, name))
    colours = dict.fromkeys(game.rules, 0) | {
        place: hash((tokens, weights.get(place, 1), place in ports)) for place, tokens in game.initial.items()
    }
    for _ in range(_MOST_ROUNDS):
        known = len(set(colours.values()))
        colours = {
            name: hash(
                (
                    colours[name],
                    *sorted((kind, count, colours[other]) for kind, count, other in own),
                )
            )
            for name, own in links.items()
        }
        if len(set(colours.values())) in (known, len(colours)):
            break
    return colours
