"""What scheduled nets add to the commands and to the report."""

import json

from tests.support.command import check_json, run, write_files

NET = """\
# @cores 1
# @unit us
# @code steer priority 1
# @code map priority 2
# @deadline tick -> steer within 10
# @check always steering <= 1
pl clock (1)
tr tick [10,10] clock -> clock steering
tr steer [4,4] steering ->
pl slow (1)
tr survey [30,30] slow -> slow mapping
tr map [7,7] mapping ->
"""


def test_fields_and_codes(tmp_path):
    write_files(tmp_path, {"a.net": NET, "b.net": "pl p (1)\ntr spin [0,0] p -> p"})
    _, files = check_json("--no-fixes", "a.net", "b.net", cwd=tmp_path)
    (model,) = files["a.net"]["models"]
    assert model["deadlines"] == [{"from": "tick", "to": "steer", "within": 10, "met": False, "worst": 11}]
    assert model["properties"] == [{"formula": "always steering <= 1", "holds": False}]
    found = {(each["code"], each["severity"]) for file in files.values() for each in file["diagnostics"]}
    assert found == {("deadline-miss", "error"), ("property-violated", "error"), ("time-stops", "warning")}


def test_the_answers_of_tune(tmp_path):
    write_files(tmp_path, {"a.net": NET})
    searches = ["--transition", "tick", "--step", "4"], ["--priorities"]
    answers = [
        json.loads(run("tune", "a.net", *each, "--format", "json", cwd=tmp_path).stdout) for each in searches
    ]
    assert answers == [{"least": 12}, {"priorities": {"steer": 2, "map": 1}}]
