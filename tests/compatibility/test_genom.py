"""What a report on GenoM3 components promises."""

from tests.compatibility import surface

STEER = {"starved": False, "wcrt_us": 13_000, "schedulable": False, "overrun_us": 3000}


def test_the_example_keeps_its_report():
    result = surface.report("genom/rover.gen")
    (file,) = result["report"]["files"]
    (model,) = file["models"]
    assert (result["exit"], file["language"]) == (1, "genom")
    assert {"complete": True, "cores": 2, "policy": "edf", "untimed_faults": 0}.items() <= model.items()
    assert (model["tasks"]["drive.steer"], model["periods_us"]["drive.steer"]) == (STEER, 10_000)
