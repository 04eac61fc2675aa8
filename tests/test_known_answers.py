"""Course problems whose answers were computed independently of this program."""

import json
from pathlib import Path

import pytest

import solver
from tests.support import array, assert_close, refusal

CASES = {
    f"{path.stem}/{name}": case
    for path in sorted(Path(__file__).with_name("data").glob("*.json"))
    for name, case in json.loads(path.read_text(encoding="utf-8")).items()
}


def having(key):
    return pytest.mark.parametrize("case", [pytest.param(case, id=name) for name, case in CASES.items() if key in case])


def assert_same(got, wanted):
    if isinstance(wanted, bool | str):
        assert got == wanted
    elif isinstance(wanted, list):
        assert_close(got, array(wanted))
    elif not isinstance(wanted, dict):
        assert got == pytest.approx(wanted, rel=1e-9)
    elif "values" in wanted:
        skipped = wanted["start"] - got["start"]
        assert skipped == 0 or "expression" in got
        assert array(got["values"][skipped:]) == pytest.approx(array(wanted["values"]), rel=1e-8, abs=1e-12)
    elif "den" in wanted:
        assert got["num"] + got["den"] == pytest.approx(wanted["num"] + wanted["den"], rel=1e-8)
    else:
        assert got.keys() == wanted.keys()
        for name in wanted:
            assert_same(got[name], wanted[name])


@having("answers")
def test_answers(case):
    solution = solver.solve(**case["problem"])
    assert solution.steps
    for name, wanted in case["answers"].items():
        assert_same(solution.answers[name], wanted)


@having("refusal")
def test_refusals(case):
    assert case["refusal"].lower() in refusal(**case["problem"]).lower()


@having("marked")
def test_marking(case):
    work, verdicts = zip(*case["marked"], strict=True)
    report = solver.check(solver.solve(**case["problem"]), "\n".join(work))
    assert tuple(line["verdict"] for line in report.lines) == verdicts
