"""Checkpoints as users stored them resume in every later release. The files here are never rewritten."""

import shutil
from pathlib import Path

import pytest

import detzoo
from tests.planted import fraction_det

MATRIX = [[10**60, 7, 1], [5, 10**60, 2], [3, 4, -(10**60)]]


@pytest.mark.parametrize("algorithm", ["gauss-crt", "dixon"])
def test_version_1_resumes_in_another_release(algorithm, tmp_path, monkeypatch):
    monkeypatch.setattr("detzoo._runtime.replay.release", lambda: "99.0")
    path = shutil.copy(Path(__file__).with_name("stored") / f"version-1-{algorithm}.ckpt", tmp_path)
    result = detzoo.compute("det", MATRIX, algorithm=algorithm, checkpoint=path)
    assert (result.value, result.proved, result.seed) == (fraction_det(MATRIX), True, 1)
    assert result.stats["resumed_records"] > 0
