"""A Gantt chart is drawn at the size that the view asks for."""

from itertools import pairwise
from xml.etree import ElementTree

import pytest

from skillset_ls.diagnostics.gantt import gantt_svg
from skillset_ls.diagnostics.schedule import Bar, Milestone, Schedule
from skillset_ls.text.spans import Span

TASK = "<script>a very long name & more of it</script>\0"
BARS = tuple(
    Bar(TASK, kind, 10 * index, 10 * index + 10, core, "codel", Span(0, 1), is_cause=True)
    for index, (kind, core) in enumerate([("queued", None), ("blocked", 0), ("running", 0)])
)
LATE = Schedule("s", TASK, "ms", 1, BARS, (Milestone(TASK, "release", 0), Milestone(TASK, "deadline", 25)))


def drawn(*size):
    return ElementTree.fromstring(gantt_svg(LATE, *size))


def width_of_a_bar(picture):
    return float(picture.find(".//*[@data-bar='2']/{*}rect").get("width"))


@pytest.mark.parametrize("width", [400, 1000])
def test_everything_lies_within_the_width(width):
    picture = drawn(width)
    assert picture.get("width") == str(width)
    for text in picture.findall(".//*[@class='names']/{*}text"):
        assert float(text.get("x")) + 6 * len(text.text) < width
        assert float(text.get("y")) < float(picture.get("height"))
    assert picture.find(".//{*}script") is None


def test_a_zoom_stretches_time_and_adds_ticks():
    whole, zoomed = drawn(600), drawn(600, 8)
    assert width_of_a_bar(zoomed) == pytest.approx(8 * width_of_a_bar(whole), abs=1)
    for picture in (whole, zoomed):
        ticks = [float(text.get("x")) for text in picture.findall("*[@text-anchor='middle']")]
        assert len(ticks) > 3
        assert all(50 < right - left < 150 for left, right in pairwise(ticks))
