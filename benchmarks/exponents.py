"""Print Table 6.1 of Kaltofen and Villard (2004) from its formula, as it stands in docs/exponents.md."""

from math import log2

# (omega, zeta, name): n x n matrices are multiplied in n^omega steps, and n x n by n x n^zeta ones in n^2.
PRODUCTS = [
    (3, 0, "cubic, as in detzoo"),
    (log2(7), 0, "Strassen"),
    (2.375477, 0, "Coppersmith and Winograd"),
    (2.375477, 0.2946289, "the same, with Coppersmith's rectangular products"),
    (2, 0, "quadratic (hypothetical)"),
]


def exponents(omega: float, zeta: float) -> tuple[float, float, float]:
    """eta, sigma and tau: the cost is n^eta, with blocks of n^sigma columns and n^tau giant steps."""
    q = omega**2 - (2 + zeta) * omega + 2
    return omega + (1 - zeta) / q, 1 - (omega - 1 - zeta) / q, (omega - 2) / q


def table() -> str:
    lines = ["| matrix products | omega | zeta | eta | sigma | tau |", "|---|---|---|---|---|---|"]
    for omega, zeta, name in PRODUCTS:
        figures = [round(value, 6) for value in (omega, zeta, *exponents(omega, zeta))]
        lines.append(f"| {name} | {' | '.join(f'{value:.7g}' for value in figures)} |")
    return "\n".join(lines)


if __name__ == "__main__":
    print(table())
