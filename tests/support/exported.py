"""Hands a skillset's exported net to the naive checker."""

from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.translate import translate
from skillset_ls.petri.unfold import unfold
from skillset_ls.petri.writers import WRITERS
from tests.support.token_game import TokenGame


def nets_of(text):
    return [translate(skillset.model) for skillset in read_document(text).skillsets]


def game_of(net, *, exit_places=False):
    return TokenGame(WRITERS["net"](unfold(net, exit_places=exit_places)))


def size_of(net):
    """The model fields that count the whole net, exit places included."""
    game = game_of(net, exit_places=True)
    return {"places": len(game.places), "transitions": len(game.transitions)}
