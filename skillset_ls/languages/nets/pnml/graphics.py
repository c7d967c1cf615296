"""Where the drawing tool put a node, and where it bent an arc. A coordinate that is no number is left out."""

from skillset_ls.language.petri_net.located import Point
from skillset_ls.languages.nets.draft import point
from skillset_ls.languages.nets.pnml.xml import Element

_HALF_NODE = 15
"""PIPE and TAPAAL give a node's top left corner, and draw it 30 wide."""


def centre(node: Element, *, is_pipe: bool, is_woped: bool) -> Point | None:
    if corner := point(node.get("positionX"), node.get("positionY")):
        return Point(corner.x + _HALF_NODE, corner.y + _HALF_NODE)
    graphics = node.find("graphics")
    if not graphics or not (position := _point(graphics.find("position"))):
        return None
    if is_woped and (size := _point(graphics.find("dimension"))):
        return Point(position.x + size.x / 2, position.y + size.y / 2)
    return Point(position.x + _HALF_NODE, position.y + _HALF_NODE) if is_pipe else position


def bends(arc: Element) -> tuple[Point, ...]:
    # PIPE and TAPAAL list the two ends of the arc too.
    points = list(arc.all("arcpath"))[1:-1]
    if not points and (graphics := arc.find("graphics")):
        points = list(graphics.all("position"))
    return tuple(filter(None, map(_point, points)))


def _point(element: Element | None) -> Point | None:
    if element is None:
        return None
    return point(element.get("x") or element.get("xCoord"), element.get("y") or element.get("yCoord"))
