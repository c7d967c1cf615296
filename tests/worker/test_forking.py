import subprocess
import sys

import pytest

from tests.support.command import COMMAND, SOUND, environment

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks its worker")

SCRIPT = """
import os, threading
from skillset_ls import Checker
from skillset_ls.worker.spawning import start_early, _started_early

{before}
kept = os.pipe()
start_early([".rl"])
(child,) = _started_early
with Checker() as checker:
    assert checker.check_text({text!r}).models[0].states == 2
    assert not os.path.samefile(f"/proc/{{child.pid}}/cwd", ".")
    folder = f"/proc/{{child.pid}}/fd"
    inherited = [os.readlink(f"{{folder}}/{{name}}") for name in os.listdir(folder)]
    assert os.readlink(f"/proc/self/fd/{{kept[1]}}") not in inherited
print(type(child).__name__, child.poll())
"""


@pytest.mark.parametrize(
    ("before", "kind"),
    [("", "ForkedWorker"), ("threading.Thread(target=threading.Event().wait, daemon=True).start()", "Popen")],
)
def test_only_a_lone_thread_forks_and_the_copy_keeps_no_folder_or_pipe(tmp_path, before, kind):
    script = SCRIPT.format(before=before, text=SOUND)
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True, timeout=60)
    assert printed == f"{kind} -9\n"


def test_a_check_works_with_standard_input_closed(tmp_path):
    (tmp_path / "a.rl").write_text(SOUND)
    command = ["sh", "-c", 'exec "$@" <&-', "sh", *COMMAND, "check", "a.rl"]
    assert "2 states" in subprocess.check_output(
        command, cwd=tmp_path, env=environment(), text=True, timeout=60
    )
