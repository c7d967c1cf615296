"""Key bindings name the command that shows a schedule."""

from tests.compatibility import surface


def test_the_command_keeps_its_name():
    assert "skillset-ls.showSchedule" in surface.editor()["commands"]
