import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

from tests.support.command import SOUND
from tests.support.shared import ROOT


def test_a_wheel_built_from_the_sdist_works_outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)

    def call(*command):
        return subprocess.check_output(command, cwd=tmp_path, text=True)

    # With no flag for either, `build` makes the sdist and then the wheel from it.
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", ROOT)
    (wheel,) = tmp_path.glob("dist/*.whl")
    venv.create(tmp_path / "env")
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    python = scripts / Path(sys.executable).name
    call(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index", wheel)

    # Borrows the dependencies. Python reads no .pth file in a folder added so, which hides the checkout.
    packages = Path(call(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))").strip())
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    assert call(python, "-c", "import skillset_ls; print(skillset_ls.__file__)").startswith(str(packages))
    assert (packages / "skillset_ls" / "py.typed").exists()

    (tmp_path / "lamp.rl").write_text(SOUND)
    assert "lamp: 2 states" in call(scripts / "skillset-ls", "check", "lamp.rl")
    assert "A fix adds" in call(scripts / "skillset-ls", "explain", "missing-interrupt")
    assert "t_shine_start" in call(scripts / "skillset-ls", "export", "lamp.rl", "--to", "pnml")
