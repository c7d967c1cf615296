"""A part of a net, numbered by its structure, so that copies of a page are equal values."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from skillset_ls.petri.firing import Counts, FiringRule, TokenGame
from skillset_ls.petri.net import PetriNet

_MOST_ROUNDS = 12


@dataclass(frozen=True)
class Subnet(TokenGame):
    weights: tuple[int, ...]
    """How many states of the flat net a token in each place stands for."""
    failures: frozenset[int]
    """The transitions that stand for an inner page going wrong."""
    inner_pages: tuple[tuple[int, ...], ...]
    """The places that stand for each inner page. Together they may hold one token at most."""
    ports: tuple[int, ...]
    """The input and the output place, if it is a page."""


def subnet_of(
    net: PetriNet,
    weights: Mapping[str, int],
    inner_pages: Sequence[Sequence[str]],
    failures: Collection[str],
    ports: Sequence[str] = (),
) -> Subnet:
    game = TokenGame.of(net)
    colours = _refined_colours(game, weights, ports)
    places = tuple(sorted(game.places, key=colours.__getitem__))
    transitions = tuple(sorted(game.transitions, key=colours.__getitem__))
    number = {name: index for names in (places, transitions) for index, name in enumerate(names)}

    def renumbered(counts: Counts) -> Counts:
        return tuple(sorted([(number[game.places[place]], count) for place, count in counts]))

    def rule(name: str) -> FiringRule:
        needs, bans, changes, above = game.rules[game.numbers[name]]
        higher = frozenset([number[game.transitions[other]] for other in above])
        return FiringRule(renumbered(needs), renumbered(bans), renumbered(changes), higher)

    return Subnet(
        tuple(game.initial[game.numbers[place]] for place in places),
        tuple(map(rule, transitions)),
        places,
        transitions,
        frozenset(tuple(final[game.numbers[place]] for place in places) for final in game.finals),
        tuple(weights.get(place, 1) for place in places),
        frozenset(number[name] for name in transitions if name in failures),
        tuple(sorted(tuple(sorted(number[place] for place in group)) for group in inner_pages)),
        tuple(number[place] for place in ports),
    )


def _refined_colours(game: TokenGame, weights: Mapping[str, int], ports: Sequence[str]) -> dict[str, int]:
    """Tells nodes apart by their surroundings. It only orders them, so a tie can cost a check, no verdict."""
    links: dict[str, list[tuple[int, int, str]]] = {name: [] for name in game.numbers}
    for name, rule in zip(game.transitions, game.rules, strict=True):
        for kind, counts in enumerate((rule.needs, rule.bans, rule.changes)):
            for place, count in counts:
                links[name].append((kind, 2 * count, game.places[place]))  # Doubled, since -1 hashes like -2.
                links[game.places[place]].append((kind, 2 * count, name))
    colours = dict.fromkeys(game.transitions, 0)
    for name, tokens in game.tokens(game.initial).items():
        colours[name] = hash((tokens, weights.get(name, 1), name in ports))
    for _ in range(_MOST_ROUNDS):
        known = len(set(colours.values()))
        colours = {
            name: hash((colours[name], *sorted((kind, count, colours[other]) for kind, count, other in own)))
            for name, own in links.items()
        }
        if len(set(colours.values())) in (known, len(colours)):
            break
    return colours
