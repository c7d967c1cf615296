"""Published components read unchanged."""

from tests.support.components import analysed
from tests.support.shared import SHARED, needs_shared

CORPUS = SHARED / "corpus" / "genom"


@needs_shared
def test_the_only_fault_of_the_real_components_is_one_loop():
    paths = [path for path in sorted(CORPUS.rglob("*.gen")) if path.parent.name != "small"]
    faults = set()
    for path in paths:
        analysis = analysed(path.read_text("utf-8"), path)
        assert analysis.system.components, path
        faults |= {(each.code, each.subject) for each in analysis.read(None) if each.severity.fails}
    assert len(paths) > 15
    assert faults == {("loop-without-pause", "maneuver.exec.wait")}
