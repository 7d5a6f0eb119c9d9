"""Truth tables of formulas held as nested tuples, and equivalence relations as sets of pairs."""

from typing import Any

VARIABLES = 12


def holds(formula: Any, row: list[bool]) -> bool:
    if isinstance(formula, int):
        return row[formula]
    if formula[0] == "not":
        return not holds(formula[1], row)
    if formula[0] == "and":
        return holds(formula[1], row) and holds(formula[2], row)
    return holds(formula[1], row) or holds(formula[2], row)


def build(depth: int, seed: int) -> Any:
    if depth == 0:
        return seed % VARIABLES
    if seed % 5 == 0:
        return ("not", build(depth - 1, seed // 5 + 3))
    return (
        "or" if depth % 2 else "and",
        build(depth - 1, (seed * 7 + 1) % 1009),
        build(depth - 1, (seed * 11 + 5) % 1009),
    )


def is_equivalence(r: set[tuple[int, int]], s: set[int]) -> bool:
    return (
        all((x, x) in r for x in s)
        and all((y, x) in r for x, y in r)
        and all((y, z) not in r or (x, z) in r for x, y in r for z in s)
    )


def main() -> None:
    rows: list[list[bool]] = [[]]
    for _ in range(VARIABLES):
        rows = [[*row, b] for row in rows for b in (False, True)]
    formulas = [build(5, seed) for seed in range(1, 25)]
    print("true rows", len([row for f in formulas for row in rows if holds(f, row)]))

    s = set(range(1, 91))
    found = classes = 0
    for n in range(2, 25):
        r = {
            (x, y)
            for x in s
            for y in s
            if (x * x - y * y) % n == 0 or (n % 4 == 0 and x + y == n + 1)
        }
        if is_equivalence(r, s):
            found += 1
            classes += len({frozenset(y for y in s if (x, y) in r) for x in s})
    print("equivalences", found, "classes", classes)


main()
