"""The request behind the Gantt chart of a finding's schedule."""

from xml.etree import ElementTree

import pytest
from pygls.exceptions import JsonRpcException

from tests.server.held import SCHEDULE
from tests.server.test_net_view import ask
from tests.server.test_other_files import STUCK_ARM, TOP
from tests.support.lsp import failing


async def test_a_schedule_is_drawn_and_its_bars_lead_to_their_own_files(held_editor, tmp_path):
    arm = tmp_path / "arm.tdl"
    arm.write_text(STUCK_ARM)
    top = held_editor.open(TOP + SCHEDULE, (tmp_path / "top.tdl").as_uri(), "tdl")
    (finding, *_) = failing(await top.checked())
    command = (await top.action(finding.range, "Show the schedule")).command
    (target,) = command.arguments
    assert (command.command, target["uri"]) == ("skillset-ls.showSchedule", top.uri)

    top.edit(0, 0, "\n")
    chart = await ask(top, "schedule", finding=target["finding"], width=500)
    picture = ElementTree.fromstring(chart.svg)
    assert (chart.message, picture.get("width")) == (finding.message.splitlines()[0], "500")
    assert "<b>" in picture.itertext()
    assert len(picture.findall(".//*[@data-bar]")) == len(chart.ranges) > 0
    assert {each.uri for each in chart.ranges} == {arm.as_uri()}
    assert (await ask(top, "schedule")).finding == chart.finding
    assert await ask(top, "schedule", finding="another") is None
    with pytest.raises(JsonRpcException, match="'zoom' must be a number from 1 to 1,024"):
        await ask(top, "schedule", zoom=0)
