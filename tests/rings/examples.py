"""Small rings whose elements refuse all but +, - and *, and Leibniz's formula as the independent answer."""

from functools import reduce
from itertools import combinations, permutations
from operator import add, mul


class Ring:
    """Elements are tuples of integers, added place by place and multiplied by `product`."""

    def __init__(self, name, width, product, modulus=None):
        self.name, self.width, self.product, self.modulus = name, width, product, modulus
        self.operations = 0

    def __call__(self, *values):
        values += (0,) * (self.width - len(values))
        return Element(self, tuple(v % self.modulus for v in values) if self.modulus else values)

    def matrix(self, n, random):
        return [
            [self(*(random.randint(-9, 9) for _ in range(self.width))) for _ in range(n)] for _ in range(n)
        ]

    def __repr__(self):
        return self.name


class Element:
    """Mixes with an int on the right only, and has no unary minus."""

    __slots__ = ("ring", "value")

    def __init__(self, ring, value):
        self.ring, self.value = ring, value

    def _other(self, other):
        self.ring.operations += 1
        return (self.ring(other) if type(other) is int else other).value

    def __add__(self, other):
        return self.ring(*map(add, self.value, self._other(other)))

    def __sub__(self, other):
        return self.ring(*(a - b for a, b in zip(self.value, self._other(other), strict=True)))

    def __mul__(self, other):
        return self.ring(*self.ring.product(self.value, self._other(other)))

    def _refuse(self, *_):
        raise RuntimeError("an element was divided, compared, hashed or tested")

    __truediv__ = __floordiv__ = __mod__ = __eq__ = __ne__ = __lt__ = __gt__ = __bool__ = __hash__ = _refuse


def residues(modulus):
    return Ring(f"Z/{modulus}", 1, lambda a, b: (a[0] * b[0],), modulus)


def quadratic(name, constant, linear, modulus=None):
    """a + bw with w^2 = constant + linear w."""

    def product(a, b):
        return a[0] * b[0] + constant * a[1] * b[1], a[0] * b[1] + a[1] * b[0] + linear * a[1] * b[1]

    return Ring(name, 2, product, modulus)


INTEGERS = residues(None)
RINGS = [
    *map(residues, (4, 6, 2**64, 2, 1)),
    quadratic("GF(4)", 1, 1, 2),
    quadratic("dual numbers", 0, 0),
    quadratic("Gaussian integers", -1, 0),
]
METHODS = [{"algorithm": "berkowitz"}, *({"algorithm": "division-free", "block": m} for m in (1, 2, 3))]


def method_name(method):
    return "-".join(map(str, method.values()))


def values(rows):
    return [[entry.value for entry in row] for row in rows]


def matmul(a, b):
    return [[reduce(add, map(mul, row, column)) for column in zip(*b, strict=True)] for row in a]


def leibniz(rows, zero, one):
    total = zero
    for order in permutations(range(len(rows))):
        term = reduce(mul, (row[j] for row, j in zip(rows, order, strict=True)), one)
        total = total - term if sum(i > j for i, j in combinations(order, 2)) % 2 else total + term
    return total


def cofactors(rows, zero, one):
    """The adjugate, by its definition."""

    def cofactor(i, j):
        minor = leibniz([row[:j] + row[j + 1 :] for row in rows[:i] + rows[i + 1 :]], zero, one)
        return zero - minor if (i + j) % 2 else minor

    return [[cofactor(j, i) for j in range(len(rows))] for i in range(len(rows))]


def planted(n, random, bits=8, zeros=0):
    """(A, det, charpoly, adjugate) for A similar to a diagonal matrix with this many zero eigenvalues."""
    roots = [0] * zeros + [random.choice((-1, 1)) * random.randint(1, 2**bits) for _ in range(n - zeros)]
    others = [reduce(mul, roots[:i] + roots[i + 1 :], 1) for i in range(n)]
    a, adjugate = ([[d[i] * (i == j) for j in range(n)] for i in range(n)] for d in (roots, others))
    for _ in range(4 * n if n > 1 else 0):
        (i, j), factor = random.sample(range(n), 2), random.choice((-1, 1))
        for rows in (a, adjugate):
            rows[i] = [x + factor * y for x, y in zip(rows[i], rows[j], strict=True)]
            for row in rows:
                row[j] -= factor * row[i]
    charpoly = [1]
    for root in roots:
        charpoly = [low - root * high for low, high in zip([0, *charpoly], [*charpoly, 0], strict=True)]
    return a, reduce(mul, roots, 1), charpoly, adjugate
