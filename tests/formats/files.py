"""Reads a file's content, for tests."""

import tempfile
import warnings
from pathlib import Path

import pytest

import detzoo


def load(content, *arguments, **keywords):
    """The matrix, and its warnings as one text."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        path = Path(folder, "input")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        matrix = detzoo.read(path, *arguments, **keywords)
    assert all(warning.category is detzoo.DetzooWarning for warning in caught)
    return matrix, "\n".join(str(warning.message) for warning in caught)


def check(content, expected, warning="", **keywords):
    """The content holds these rows, and gives this warning or, by default, none."""
    matrix, said = load(content, **keywords)
    rows = matrix.tolist()
    if any(isinstance(entry, str) for row in expected for entry in row):
        rows, expected = ([list(map(str, row)) for row in table] for table in (rows, expected))
    assert rows == expected
    assert warning in said if warning else not said


def refused(content, *words, **keywords):
    """The content is refused, with the file's name and all these words."""
    with pytest.raises(detzoo.InputError) as caught:
        load(content, **keywords)
    message = str(caught.value)
    assert [word for word in ("input", *words) if word not in message] == [], message
