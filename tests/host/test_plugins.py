from fractions import Fraction
from importlib.metadata import EntryPoint
from types import SimpleNamespace

import pytest

import detzoo
from detzoo import _registry


def two_by_two(matrix, context, *, offset=0):
    (a, b), (c, d) = matrix.tolist()
    return a * d - b * c + offset


def plugin(*functions, name="mine", guarantee="deterministic"):
    @detzoo.hookimpl
    def detzoo_algorithms():
        return [
            detzoo.Algorithm(name=name, operation="det", domains={"integer"}, guarantee=guarantee, function=f)
            for f in functions
        ]

    return SimpleNamespace(detzoo_algorithms=detzoo_algorithms)


@pytest.fixture
def registry(monkeypatch):
    monkeypatch.setattr(_registry, "_registry", None)
    return _registry.registry()


def test_an_integer_plugin_serves_fractions_moduli_and_the_sign(registry):
    registry.add(plugin(two_by_two), "mine")
    assert "mine" in [algorithm.name for algorithm in detzoo.algorithms("det")]
    assert detzoo.det([[Fraction(1, 2), 1], [1, 1]], algorithm="mine") == Fraction(-1, 2)
    assert detzoo.det([[2, 3], [3, 2]], algorithm="mine", modulus=6) == 1
    assert detzoo.det([[2, 3], [3, 2]], algorithm="mine", offset=5) == 0
    assert detzoo.sign([[2, 3], [3, 2]], algorithm="mine") == -1


def test_a_name_in_use_gives_one_warning_and_the_built_in_stays(registry):
    with pytest.warns(detzoo.DetzooWarning, match="plugin intruder.*'bareiss'") as caught:
        registry.add(plugin(lambda matrix, context: 0, name="bareiss"), "intruder")
    assert len(caught) == 1
    assert detzoo.det([[7]], algorithm="bareiss") == 7


def test_a_plugin_that_fails_gives_one_warning(registry):
    with pytest.warns(detzoo.DetzooWarning, match="broken.*ModuleNotFoundError") as caught:
        registry.load(EntryPoint("broken", "no_such_module_here", "detzoo"))
    with pytest.warns(detzoo.DetzooWarning, match="sloppy.*guarantee") as also:
        registry.add(plugin(two_by_two, guarantee="sure"), "sloppy")
    assert len(caught) == len(also) == 1
    assert detzoo.det([[7]], algorithm="auto") == 7


def test_a_monte_carlo_algorithm_never_passes_for_proved(registry):
    registry.add(plugin(two_by_two, guarantee="monte-carlo"), "mine")
    with pytest.raises(detzoo.NotApplicableError, match="cannot prove"):
        detzoo.det([[1, 2], [3, 4]], algorithm="mine")
    result = detzoo.compute("det", [[1, 2], [3, 4]], algorithm="mine", proof=False)
    assert (result.value, result.proved, result.error_bound) == (-2, False, 1.0)


def test_an_unproved_step_is_refused_when_proof_is_asked_for(registry):
    registry.add(plugin(lambda matrix, context: context.unproved(0.25) or 1), "mine")
    with pytest.raises(detzoo.ComputationError, match="no proof"):
        detzoo.det([[1]], algorithm="mine")


@pytest.mark.parametrize("answer", [None, 2.0, "2", Fraction(1, 2)])
def test_an_inexact_answer_is_refused(registry, answer):
    registry.add(plugin(lambda matrix, context: answer), "mine")
    with pytest.raises(detzoo.ComputationError, match="not an exact integer"):
        detzoo.det([[2]], algorithm="mine")


def test_a_fresh_seed_is_reported_and_repeats_the_run(registry):
    registry.add(plugin(lambda matrix, context: context.random.getrandbits(99)), "mine")
    first, second = (detzoo.compute("det", [[1]], algorithm="mine") for _ in range(2))
    assert first.value != second.value
    assert detzoo.det([[1]], algorithm="mine", seed=first.seed) == first.value
