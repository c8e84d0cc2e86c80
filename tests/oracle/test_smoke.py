"""The smoke tier for every registered algorithm."""

import pytest

import detzoo
from detzoo_oracle import verify


@pytest.mark.parametrize("group", sorted({algorithm.family for algorithm in detzoo.algorithms()}))
def test_smoke_tier(group):
    report = verify(groups=[group], seed=0, workers=1, timeout=120)
    assert report.passed, str(report)
    assert report.counts["unchecked"] == 0
    covered = {(cell.operation, cell.algorithm) for cell in report.cells if cell.outcome == "agrees"}
    assert covered == {(a.operation, a.name) for a in detzoo.algorithms() if a.family == group}
