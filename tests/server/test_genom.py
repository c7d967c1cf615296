"""A GenoM3 component over the protocol, across an include."""

import pytest
from lsprotocol import types

from tests.support.cursor import at
from tests.support.shared import EXAMPLES

TYPES = "// 🦾\nconst long tick = 5;\n"
ARM = """#include "types.idl"
component arm {
  ids { double angle; };
  attribute aim(in angle);
  task main { period tick ms; codel<start> hold(in angle) yield pause::start; };
};
"""


@pytest.mark.asyncio(loop_scope="session")
async def test_definition_and_hover(editor, tmp_path):
    (included := tmp_path / "types.idl").write_text(TYPES, encoding="utf-8")
    buffer = editor.open(ARM, (tmp_path / "arm.gen").as_uri(), "genom")
    [location] = await editor.text_document_definition_async(types.DefinitionParams(**at(buffer, "tick")))
    assert (location.uri, location.range.start) == (included.as_uri(), types.Position(1, 11))
    hover = await editor.text_document_hover_async(types.HoverParams(**at(buffer, "hold")))
    assert "arm.aim" in hover.contents.value
    buffer.close()


@pytest.mark.asyncio(loop_scope="session")
async def test_each_task_has_a_lens_with_its_worst_response(editor, tmp_path):
    rover = (EXAMPLES / "genom" / "rover.gen").read_text("utf-8")
    buffer = editor.open(rover, (tmp_path / "rover.gen").as_uri(), "genom")
    await buffer.checked()
    lenses = await buffer.lenses()
    assert lenses["steer"] == "1 problem · worst 13 of 10 ms · can be late"
    assert lenses["battery"] == "Verified · worst 14 of 40 ms"
    hover = await editor.text_document_hover_async(types.HoverParams(**at(buffer, "battery")))
    assert "worst 14 of 40 ms" in hover.contents.value
    buffer.close()
    (tmp_path / "rover.gen").write_text(rover, encoding="utf-8")
    buffer = editor.open(
        '// @run drive.Follow\n#include "rover.gen"\n', (tmp_path / "all.gen").as_uri(), "genom"
    )
    await buffer.checked()
    assert (await buffer.lenses())["drive.Follow"] == "drive.steer: Worst 13 of 10 ms · can be late"
    buffer.close()


@pytest.mark.asyncio(loop_scope="session")
async def test_a_component_shows_what_the_open_system_that_includes_it_knows(editor, tmp_path):
    texts = {
        name: f"component {name} {{ port in long p;\n task main {{ period {period} ms;\n"
        f"  codel<start> {name}_step(in p) yield pause::start wcet {wcet} ms; }}; }};"
        for name, period, wcet in (("arm", 10, 4), ("camera", 40, 7))
    }
    for name, text in texts.items():
        (tmp_path / f"{name}.gen").write_text(text, encoding="utf-8")
    arm = editor.open(texts["arm"], (tmp_path / "arm.gen").as_uri(), "genom")
    await arm.checked()

    async def hovered(word):
        return (await editor.text_document_hover_async(types.HoverParams(**at(arm, word)))).contents.value

    robot = editor.open(
        '#include "arm.gen"\n#include "camera.gen"', (tmp_path / "robot.gen").as_uri(), "genom"
    )
    await robot.checked()
    assert (await arm.lenses())["main"] == "In robot.gen: Worst 11 of 10 ms · can be late"
    assert "camera.main.start" in await hovered("arm_step")
    assert "worst 11 of 10 ms" in await hovered("main")
    assert "robot" not in await hovered("arm")
    robot.close()
    assert (await arm.lenses())["main"].endswith("Verified · worst 4 of 10 ms")
    assert "conflicts with no codel" in await hovered("arm_step")
    arm.close()
