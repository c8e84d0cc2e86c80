"""The oracle can fail: the smoke tier catches each faulty plugin, and its reports show how to repeat that."""

import json
from html.parser import HTMLParser
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from tests.oracle.running import shell

WRONG = """lost-sign no-pivoting short-bound unbalanced fixed-primes fixed-long-primes wrong-without-proof
int64-overflow through-floats bare-wiedemann denominator empty-is-zero changes-input float-sign
rank-modulo-one-prime singular-adjugate-is-zero too-few-points permanent"""
EXPECTED = dict.fromkeys(WRONG.split(), "wrong") | {"aborts": "crashed", "raises": "crashed"}
CORRECT = ["correct", "chatty"]
MESSAGE = "<script>alert(1)</script> & \\x1b[31m\\x00"


@pytest.fixture(scope="module")
def run(tmp_path_factory, with_plugins):
    folder = tmp_path_factory.mktemp("faulty")
    names = " ".join(f"-a {name}" for name in [*EXPECTED, *CORRECT, "always-declines"])
    done = shell(
        f"detzoo verify {names} --seed 0 --json r.json --junit r.xml --html r.html", with_plugins, folder
    )
    assert done.stderr == ""
    report = json.loads((folder / "r.json").read_text())
    failures = {failure["algorithm"]: failure for failure in report["failures"]}
    return SimpleNamespace(
        done=done, folder=folder, report=report, failures=failures, environment=with_plugins
    )


def outcomes(report, name):
    return [cell["outcome"] for cell in report["cells"] if cell["algorithm"] == name]


def test_each_fault_is_caught_and_correct_plugins_pass(run):
    assert (run.done.returncode, run.report["version"], run.report["passed"]) == (1, 1, False)
    assert {(f["algorithm"], f["outcome"]) for f in run.report["failures"]} == set(EXPECTED.items())
    for name in [*EXPECTED, *CORRECT]:
        assert "agrees" in outcomes(run.report, name)
    assert set(outcomes(run.report, "correct")) == {"agrees", "not applicable"}
    assert outcomes(run.report, "aborts").count("crashed") == 1
    assert run.report["problems"] == ["always-declines (det) declined every case"]
    assert run.failures["wrong-without-proof"]["proof"] is False

    # Failures are small, and printed with the name, the seed and the command.
    for name, failure in run.failures.items():
        assert max(failure["shape"]) <= 4
        assert (
            f"{name} ({failure['operation']}) on {failure['case']}, seed {failure['seed']}" in run.done.stdout
        )
        assert failure["repeat"] in run.done.stdout
    assert run.failures["through-floats"]["shape"] == [1, 1]
    assert run.failures["raises"]["matrix"] == "[0, 0, 0]\n[0, 0, 0]\n[0, 0, 0]"

    check_junit(run)
    check_page(run)
    assert MESSAGE in run.done.stdout and "\x1b" not in run.done.stdout
    check_commands(run)


def check_junit(run):
    root, counts = ElementTree.parse(run.folder / "r.xml").getroot(), run.report["counts"]
    assert int(root.get("tests")) == len(run.report["cells"]) + 1
    assert (int(root.get("failures")), int(root.get("errors"))) == (counts["wrong"] + 1, counts["crashed"])
    assert MESSAGE in root.find("testsuite[@name='det.raises']//error").get("message")


def check_page(run):
    tags, texts, parser = [], [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.handle_data = texts.append
    parser.feed((run.folder / "r.html").read_text())
    assert not [tag for tag, attributes in tags if tag in ("script", "link") or "src" in attributes]
    links = {attributes["href"] for tag, attributes in tags if tag == "a"}
    assert links == {"#" + attributes["id"] for tag, attributes in tags if tag == "section"}
    assert len(links) == len(EXPECTED)
    assert MESSAGE in "".join(texts)


def check_commands(run):
    """The printed commands repeat a failure and keep it; the folder then convicts the same plugins."""
    names = ["through-floats", "too-few-points"]
    for name in names:
        repeated = shell(run.failures[name]["repeat"], run.environment, run.folder)
        assert repeated.returncode == 1 and run.failures[name]["detail"] in repeated.stdout
        assert shell(run.failures[name]["keep"], run.environment, run.folder).returncode == 0
    line = "detzoo verify regressions -a correct -a through-floats -a too-few-points --json -"
    replayed = json.loads(shell(line, run.environment, run.folder).stdout)
    assert [failure["algorithm"] for failure in replayed["failures"]] == names
    assert "agrees" in outcomes(replayed, "correct")


def test_a_hang_costs_one_cell_and_loading_is_not_timed(with_plugins, tmp_path):
    cases = "corpus:one-zero corpus:one-int64-min corpus:zero-first-pivot"
    line = f"detzoo verify {cases} -a hangs -a slow-to-load --timeout 1.5 --workers 1 --json -"
    done = shell(line, with_plugins, tmp_path)
    report = json.loads(done.stdout)
    assert done.returncode == 1
    assert outcomes(report, "hangs") == ["timed out", "agrees", "agrees"]
    assert outcomes(report, "slow-to-load") == ["agrees", "agrees", "not applicable"]
    assert report["failures"][0]["repeat"].endswith("--timeout 1.5")


def test_the_smoke_tier_catches_a_hang(with_plugins, tmp_path):
    done = shell("detzoo verify -a hangs --timeout 3 --domain integer --json -", with_plugins, tmp_path)
    assert done.returncode == 1
    assert [(f["outcome"], f["matrix"]) for f in json.loads(done.stdout)["failures"]] == [
        ("timed out", "[0]")
    ]
