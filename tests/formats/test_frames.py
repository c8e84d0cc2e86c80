"""pandas data frames and numpy.matrix, as input and through their files."""

import numpy as np
import pytest

import detzoo
from tests.formats.files import check

BIG = 2**62 + 1


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_numpy_matrix():
    assert detzoo.det(np.matrix([[BIG, 1], [1, 1]])) == BIG - 1
    assert detzoo.det(np.matrix([[10**30, 1], [1, 1]], dtype=object)) == 10**30 - 1


@pytest.mark.parametrize(
    "dtype", ["int64", "uint64", "Int64", "UInt64", "object", "category", "Sparse[int64]"]
)
@pytest.mark.parametrize("other", ["int8", "float64", "bool"])
def test_mixed_columns_keep_large_integers(dtype, other):
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame({"a": pd.Series([BIG, 1]).astype(dtype), "b": pd.Series([1, 1]).astype(other)})
    assert detzoo.det(frame) == BIG - 1


def test_a_missing_value_is_named():
    pd = pytest.importorskip("pandas")
    with pytest.raises(detzoo.InputError, match=r"row 2, column 1.*missing"):
        detzoo.det(pd.DataFrame({"a": pd.array([1, None], dtype="Int64"), "b": [1, 2]}))


@pytest.mark.parametrize("labels", [{}, {"index": ["north", "south"], "columns": ["x", "y"]}])
def test_what_pandas_saves(labels):
    rows = [[BIG, -2], [3, 7]]
    frame = pytest.importorskip("pandas").DataFrame(rows, **labels)
    for text in (frame.to_csv(), frame.to_csv(sep="\t"), frame.to_csv(index_label=False), frame.to_string()):
        check(text, rows, "labels")
    check(frame.to_json(orient="split"), rows, "ignored")
