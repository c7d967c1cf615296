"""Each activity's net."""

import pytest

from skillset_ls.cli.main import main
from skillset_ls.petri.net import Interval
from skillset_ls.registry import LANGUAGES
from tests.support.components import analysed

LIFT = """
// @wcet lift.move.stop 100..200 us
component lift {
  task servo { period 20 ms; codel<start> init() yield ether; };
  activity move() {
    task servo;
    codel<start> step() yield pause::start, ether wcet 1.5 ms;
    codel<stop> brake() yield ether;
  };
};
"""


def moves(net):
    return {(each.inputs[0].place, each.outputs[0].place, each.interval) for each in net.transitions}


def test_the_net_of_an_activity():
    whole, servo, move = analysed(LIFT).nets()
    assert (whole.name, servo.name, move.name) == ("lift", "lift.servo", "lift.move")
    assert [place.name for place in move.places if place.tokens] == ["start"]
    assert moves(move) == {
        ("start", "pause_start", Interval(0, 1500)),
        ("start", "ether", Interval(0, 1500)),
        ("pause_start", "start", Interval()),
        ("start", "stop", Interval()),
        ("pause_start", "stop", Interval()),
        ("stop", "ether", Interval(100, 200)),
    }
    assert len(whole.transitions) == len(servo.transitions) + len(move.transitions)


@pytest.mark.parametrize(("to", "language"), [("pnml", "pnml"), ("net", "tina")])
@pytest.mark.parametrize(
    ("flags", "index"), [([], 0), (["--model", "lift.servo"], 1), (["--model", "move"], 2)]
)
def test_an_exported_net_reads_back(tmp_path, capsys, to, language, flags, index):
    (tmp_path / "robot.gen").write_text(LIFT)
    assert main(["export", str(tmp_path / "robot.gen"), "--to", to, *flags]) == 0
    (net,) = LANGUAGES[language].analyse(capsys.readouterr().out).nets()
    assert moves(net) == moves(analysed(LIFT).nets()[index])
