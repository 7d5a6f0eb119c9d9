"""Matrices as lists of rows: products modulo a prime, and elimination over the rationals."""

from fractions import Fraction

N = 85
P = 1009


def times(a: list[list[int]], b: list[list[int]]) -> list[list[int]]:
    c = [[0] * N for _ in range(N)]
    for i in range(N):
        for j in range(N):
            for k in range(N):
                c[i][j] = (c[i][j] + a[i][k] * b[k][j]) % P
    return c


def determinant(m: list[list[Fraction]]) -> Fraction:
    n = len(m)
    result = Fraction(1)
    for c in range(n):
        pivot = next((r for r in range(c, n) if m[r][c]), None)
        if pivot is None:
            return Fraction(0)
        if pivot != c:
            m[c], m[pivot] = m[pivot], m[c]
            result = -result
        result *= m[c][c]
        for r in range(c + 1, n):
            factor = m[r][c] / m[c][c]
            for j in range(c, n):
                m[r][j] -= factor * m[c][j]
    return result


def sample(n: int) -> list[list[Fraction]]:
    span = range(1, n + 1)
    return [[Fraction((i**3 * j + j * j * n + i) % 23 - 11) for j in span] for i in span]


def main() -> None:
    span = range(1, N + 1)
    base = [[(i * i + 3 * j + i * j) % P for j in span] for i in span]
    power = base
    for _ in range(4):
        power = times(power, base)
    print("trace", sum(power[i][i] for i in range(N)))

    print("determinants", sum(determinant(sample(n)) for n in range(1, 29)) % 1000003)
    hilbert = [[Fraction(1, i + j - 1) for j in range(1, 31)] for i in range(1, 31)]
    print("hilbert", determinant(hilbert).denominator % 1000003)


main()
