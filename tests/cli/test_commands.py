import json
import subprocess
import sys

import pytest

from detzoo._cli.main import run
from tests import planted


@pytest.fixture
def command(tmp_path, capsys):
    def call(name, text, *flags):
        path = tmp_path / "matrix.txt"
        if text is not None:
            path.write_text(text)
        status = run([name, str(path), *flags])
        return status, *capsys.readouterr()

    return call


def test_standard_output_carries_only_the_answer(command):
    assert command("det", "1 2\n3 4\n") == (0, "-2\n", "")
    assert command("det", "1/2, 1\n1, 0.25\n") == (0, "-7/8\n", "")
    assert command("det", "2 3\n3 2\n", "--mod", "6", "-a", "dixon") == (0, "1\n", "")
    assert command("sign", "[[1, 2], [3, 4]]") == (0, "-1\n", "")


def test_standard_input_and_python_dash_m():
    done = subprocess.run(
        [sys.executable, "-m", "detzoo", "det", "-"], input=b"1 2\n3 4\n", capture_output=True
    )
    assert (done.returncode, done.stdout.strip(), done.stderr) == (0, b"-2", b"")


def test_more_than_4300_digits_in_and_out(command):
    limit = sys.get_int_max_str_digits()
    assert command("det", f"1{'0' * 5000} 1\n1 1\n") == (0, "9" * 5000 + "\n", "")
    assert command("det", "0 1\n1 0\n", "--mod", "1" + "0" * 5000) == (0, "9" * 5000 + "\n", "")
    assert sys.get_int_max_str_digits() == limit


def test_json_keeps_the_value_as_text(command):
    status, out, _ = command("det", f"{2**70} 0\n0 1\n", "--json", "--seed", "5", "-a", "gauss-crt")
    record = json.loads(out)
    assert status == 0
    assert (record["version"], record["value"], record["seed"]) == (1, str(2**70), 5)
    assert (record["algorithm"], record["proved"], record["error_bound"]) == ("gauss-crt", True, 0)
    assert record["stats"]["primes"] == 4


def test_an_unproved_answer_says_so_and_options_arrive(command):
    text = "\n".join(" ".join(map(str, row)) for row in planted.planted([1] * 99 + [5])[0])
    status, out, err = command("det", text, "-a", "gauss-crt", "--no-proof", "-o", "threshold=2")
    assert (status, out) == (0, "5\n")
    assert "not proved" in err


def test_verbose_explains_on_standard_error(command):
    status, out, err = command("det", "1 2\n3 4\n", "-v")
    assert (status, out) == (0, "-2\n")
    assert "saw 2 x 2" in err
    assert "chose bareiss: " in err


@pytest.mark.parametrize(
    ("text", "flags", "status", "words"),
    [
        (None, [], 2, "matrix.txt"),
        ("1 2 3\n4 5 6\n", [], 2, "square"),
        ("1 2 3\n4 5\n6 7 8\n", [], 2, "line 2"),
        ("1 2\n3 nan\n", [], 2, "nan"),
        ("5\n", ["-a", "nothing"], 2, "known: "),
        ("5\n", ["-o", "colour=red"], 2, "unknown option"),
        ("5\n", ["-o", "seed=1"], 2, "--help"),
        ("5\n", ["-o", "threshold"], 2, "KEY=VALUE"),
        ("5\n", ["--mod", "0"], 2, "modulus"),
        ("5\n", ["--mod", "x"], 2, "not an integer"),
        ("5\n", ["--colour"], 2, "--colour"),
        ("5\n", ["-a", "unimodular"], 1, "not 1 or -1"),
    ],
)
def test_failures_name_the_cause(command, text, flags, status, words):
    found, out, err = command("det", text, *flags)
    assert (found, out) == (status, "")
    assert words in err
    assert "Traceback" not in err


def test_list(capsys):
    assert run(["list", "--json"]) == 0
    records = {(a["operation"], a["name"]): a for a in json.loads(capsys.readouterr().out)["algorithms"]}
    assert "threshold" in records["det", "gauss-crt"]["options"]
    assert run(["list"]) == 0
    assert "numeric-lift" in capsys.readouterr().out
