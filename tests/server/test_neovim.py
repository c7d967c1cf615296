"""A real editor, set up as docs/editors.md says."""

import json
import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from tests.support.shared import ROOT

SKILLSET = """\
skillset rover {
    resource battery { state { Full Empty } initial Full transition all }
    /* 🔋 */ event drain { guard battery == Full effect battery -> Empty }
    skill drive {
        precondition charged: battery == Full
        success done { }
    }
}
"""


@pytest.mark.skipif(not shutil.which("nvim"), reason="Neovim (nvim) is not installed")
def test_neovim_shows_a_finding_and_a_hover_and_formats(tmp_path):
    page = (ROOT / "docs/editors.md").read_text(encoding="utf-8")
    (tmp_path / "init.lua").write_text(re.search(r"```lua\n(.*?)```", page, re.DOTALL)[1], encoding="utf-8")
    shutil.copy(Path(__file__).with_name("neovim_session.lua"), tmp_path / "session.lua")
    (tmp_path / "my rover.rl").write_text(
        SKILLSET.replace("drain {", "drain{").replace("    ", "\t"), "utf-8"
    )
    homes = {f"XDG_{kind}_HOME": str(tmp_path / "home") for kind in ("CONFIG", "DATA", "CACHE", "STATE")}
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])

    done = subprocess.run(
        [
            "nvim",
            "--headless",
            "-u",
            "init.lua",
            "-i",
            "NONE",
            "-n",
            "my rover.rl",
            "-c",
            "luafile session.lua",
        ],
        cwd=tmp_path,
        env={**os.environ, **homes, "PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=200,
    )

    assert done.returncode == 0, done.stdout + done.stderr
    shown = json.loads(done.stdout)
    assert shown["filetype"] == "skillset"
    assert (shown["finding"]["code"], shown["finding"]["line"]) == ("deadlock", 2)
    assert "battery" in shown["finding"]["message"]
    assert "t_event_drain" in shown["hover"]
    assert shown["formatted"] == SKILLSET
