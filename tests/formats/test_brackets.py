"""Matrices as programs print and take them."""

from fractions import Fraction as F

import pytest

from tests.formats.files import check, load, refused

A = [[5, -2, 8], [3, 7, 1]]


@pytest.mark.parametrize(
    "text",
    [
        "[[5, -2, 8], [3, 7, 1]]",
        "[\n  [\n    5,\n    -2,\n    8\n  ],\n  [3, 7, 1,],\n]\n",
        '[["5", "-2", "8"], [3, 7, "1"]]',
        '{"matrix": [[5, -2, 8], [3, 7, 1]]}',
        "[[5 -2 8]\n[3 7 1]\n]\n",
        "[[ 5. -2.\n   8.]\n [ 3.  7.\n   1.]]",
        "((5, -2, 8), (3, 7, 1))",
        "A = [(5, -2, 8),  # first (row\n     (3, 7, 1)]",
        "[[np.int64(5), mpz(-2), Fraction(16, 2)], [3, 7, 2^0]]",
        "{{5, -2, 8}, {3, 7, 1}}",
        "(* made in 2 steps *)\nm = {{5, -2, 0.8*^1},\n {3, 7, 1}};",
        "Out[3]= {{5, -2, 8}, {3, 7, 1}} // MatrixForm",
        "MatrixForm[{{5, -2, 8}, {3, 7, 1}}]",
        "array([[ 5, -2,  8],\n       [ 3,  7,  1]], dtype=int8)",
        "import numpy as np\nA = np.array([[5, -2, 8], [3, 7, 1]], dtype=np.dtype('O'))",
        "Matrix([\n[5, -2, 8],\n[3,  7, 1]])",
        "M := Matrix(2, 3, [[5, -2, 8], [3, 7, 1]], datatype = integer, shape = []):",
        "Matrix(2, 3, {(1, 1) = 5, (1, 2) = -2, (1, 3) = 8, (2, 1) = 3, (2, 2) = 7, (2, 3) = 1})",
        "matrix(ZZ, 2, 3, {(0, 0): 5, (0, 1): -2, (0, 2): 8, (1, 0): 3, (1, 1): 7, (1, 2): 1})",
        "sage: matrix(ZZ, 2, 3, [5, -2, 8, 3, 7, 1])",
        "matrix(QQ, 2, [[5, -2, 8], [3, 7, 1]], sparse=True)",
        "Matrix(IntegerRing(), 2, 3, [ 5, -2, 8, 3, 7, 1 ]);",
        "matrix([5, -2, 8], [3, 7, 1])$",
        "m <- matrix(c(5, 3, -2, 7, 8, 1), nrow = 2)",
        "matrix(c(5, 3, -2, 7, 8, 1), 2, 3)",
        "matrix(c(5, -2, 8, 3, 7, 1), ncol = 3, byrow = TRUE)",
        "structure(c(5L, 3L, -2L, 7L, 8L, 1L), dim = c(2L, 3L))",
        "[5, -2, 8; 3, 7, 1]",
        "%1 = [5,-2,8;3,7,1]",
        "\\\\ a note\nMat([5, -2,\n 8; 3, 7, 1])",
        "A = [5 -2 8; 3 7 1;];",
        "A = [ % rows follow\n 5 -2 ...\n 8\n 3, 7, 1\n];",
        "A =\n[5 -2 8\n -3*-1 7 1]",
        "[ 5 -2  8]\n[ 3  7  1]\n",
        "%2 =\n[5 -2 8]\n\n[3  7 1]\n\n",
        "[ 5 -2| 8]\n[-----+--]\n[ 3  7| 1]\n",
        "[5, -2, 8],\n[3, 7, 1]\n",
    ],
)
def test_dialects(text):
    check(text, A)


@pytest.mark.parametrize(
    ("text", "shape"),
    [("[]", (0, 0)), ("[;]", (0, 0)), ("{}", (0, 0)), ("[[], []]", (2, 0)), ("matrix(0,3)", (0, 3))],
)
def test_empty(text, shape):
    assert load(text)[0].shape == shape


def test_small_and_long():
    check("Mat(5)", [[5]])
    check("Mat([1, 2])", [[1, 2]])
    check("[-1/2]", [[F(-1, 2)]])
    check("[1//2 3; 4 5]", [[F(1, 2), 3], [4, 5]])
    check("{{1234\\\n5678, 1}, {2, 3\\\r\n   4}}", [[12345678, 1], [2, 34]])


def test_warnings():
    check("Matrix([[1], [2, 3]])", [[1, 0], [2, 3]], "padded")
    check("Matrix(3, [[1, 2], [3, 4]])", [[1, 2, 0], [3, 4, 0], [0, 0, 0]], "padded")
    check("Matrix(2, 2, [[1], [2]])", [[1, 0], [2, 0]], "padded")
    check("Basis, after 3 steps\n[[1 2][3 4]]", [[1, 2], [3, 4]], "title")
    check("matrix(K, [[1]])", [[1]], "ring")
    check('{"name": "a [b", "rows": [[1]]}', [[1]], "'name'")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[[1, 2],\n [3, 4]", ["line 2, column 8", "cut off"]),
        ("[[1, 2], [3, 4}]", ["line 1, column 15", "expected ']'"]),
        ("[[1, 2],\n [3, zebra]]", ["line 2, column 6", "zebra"]),
        ("[[1, 2], [3]]", ["unequal"]),
        ("matrix([[1, 2], [3]])", ["unequal"]),
        ("[[1, 2], 3]", ["row in brackets"]),
        ("[[1, , 2], [3, 4, 5]]", ["empty"]),
        ("[[1, null], [3, 4]]", ["missing"]),
        ("[[[1, 2]], [[3, 4]]]", ["[1, 2]"]),
        ("[[1 2 ... 3]\n [4 5 ... 6]]", ["left out"]),
        ("[[1 2]\n ...\n [4 5]]", ["left out"]),
        ("[[1 2][3 4]]\n[5 6]", ["line 2", "end of the file"]),
        ("[1 2; 3 4]'", ["end of the file"]),
        ("[1, 2; 3, 4]/2", ["end of the file"]),
        ("2*[1, 2; 3, 4]", ["line 1"]),
        ("-[[1, 2], [3, 4]]", ["line 1"]),
        ("{{1, 2}, {3, 4}} // Inverse", ["Inverse"]),
        ("Inverse[{{1, 2}, {3, 4}}]", ["never run"]),
        ("array([[1, 2], [3, 4]]).T", ["'.T'"]),
        ("Matrix([[1, 2], [3, 4]], shape = symmetric)", ["shape=symmetric"]),
        ("Matrix([[1, 2], [3, 4]], symmetric)", ["symmetric"]),
        ("Matrix(2, 2, {(1, 1) = 2}, fill = 7)", ["fill=7"]),
        ("Matrix([[1, 2], [3, 4]], scan = columns)", ["scan"]),
        ("Matrix(2, 2, 5)", ["'5'"]),
        ("Matrix(2, {(3, 1) = 2})", ["1 to 2"]),
        ("matrix(ZZ, 2, 2, [1, 2, 3])", ["expected 2 x 2", "found 3"]),
        ("matrix(3, 3, [[1, 2], [3, 4]])", ["expected 3 x 3"]),
        ("matrix(GF(7), [[1, 2], [3, 4]])", ["--mod"]),
        ("F := GF(7);\nMatrix(F, 1, 1, [1]);", ["statement"]),
        ("[Mod(1, 7), 2; 3, 4]", ["--mod"]),
        ('{"shape": [3, 3], "data": [[0, 0, 1]]}', ["shape"]),
        ('{"a": [[1]], "b": [[2]]}', ["'a', 'b'"]),
    ],
)
def test_faults(text, words):
    refused(text, *words)
