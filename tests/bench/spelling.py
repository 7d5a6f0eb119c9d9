"""Makes up a text, counts its words, and measures the edit distances between the commonest."""

from collections import Counter
from collections.abc import Callable

SYLLABLES = ["ka", "lo", "mi", "ne", "ru", "sha", "ti", "vo"]


def make_generator(state: int) -> Callable[[int], int]:
    def draw(bound: int) -> int:
        nonlocal state
        state = (state * 75 + 74) % 65537
        return state % bound

    return draw


def make_word(draw: Callable[[int], int]) -> str:
    return "".join([SYLLABLES[draw(8)] for _ in range(2 + draw(3))])


def distance(a: str, b: str) -> int:
    above = list(range(len(b) + 1))
    for i, x in enumerate(a):
        row = [i + 1]
        for j, y in enumerate(b):
            row.append(min(above[j + 1] + 1, row[j] + 1, above[j] + (x != y)))
        above = row
    return above[-1]


def main() -> None:
    draw = make_generator(1)
    ranked = Counter(make_word(draw) for _ in range(200000)).most_common()
    common = [word for word, _ in ranked[:300]]
    print(len(ranked), ranked[0][1])
    print(common[0])
    print(sum(distance(a, b) for a in common for b in common))


main()
