"""Polynomials as lists of coefficients, and tables filled by dynamic programming."""

from functools import reduce

P = 10007
CAPACITY = 5000


def product(p: list[int], q: list[int]) -> list[int]:
    return [
        sum(p[i] * q[k - i] for i in range(max(0, k + 1 - len(q)), min(k + 1, len(p)))) % P
        for k in range(len(p) + len(q) - 1)
    ]


def horner(p: list[int], x: int) -> int:
    result = 0
    for c in p:
        result = (result * x + c) % P
    return result


def common(a: list[int], b: list[int]) -> int:
    above = [0] * (len(b) + 1)
    for x in a:
        row = [0]
        for j, y in enumerate(b):
            row.append(above[j] + 1 if x == y else max(above[j + 1], row[j]))
        above = row
    return above[-1]


def main() -> None:
    dice = reduce(product, [[1, 1, 1, 1, 1, 1] for _ in range(170)])
    print("degree", len(dice) - 1, "values", sum(horner(dice, x) for x in range(1, 801)))

    span = range(1, 751)
    print("common", common([k * k % 17 for k in span], [k**3 % 19 for k in span]))

    best = [0] * CAPACITY
    for weight, worth in [(k * k % 97 + 3, k * 37 % 101) for k in range(1, 121)]:
        for room in range(CAPACITY - 1, weight - 1, -1):
            best[room] = max(best[room], best[room - weight] + worth)
    print("knapsack", best[-1])


main()
