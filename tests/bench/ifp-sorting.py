"""Quicksort and merge sort of the same scattered numbers."""

N = 200000


def quick(xs: list[int]) -> list[int]:
    if not xs:
        return xs
    pivot, *rest = xs
    return quick([x for x in rest if x < pivot]) + [pivot] + quick([x for x in rest if x >= pivot])


def merge(xs: list[int], ys: list[int]) -> list[int]:
    merged = []
    i = j = 0
    while i < len(xs) and j < len(ys):
        if xs[i] <= ys[j]:
            merged.append(xs[i])
            i += 1
        else:
            merged.append(ys[j])
            j += 1
    return merged + xs[i:] + ys[j:]


def by_merging(xs: list[int]) -> list[int]:
    if len(xs) < 2:
        return xs
    half = len(xs) // 2
    return merge(by_merging(xs[:half]), by_merging(xs[half:]))


def main() -> None:
    numbers = [k * k * 611953 % 1000003 for k in range(1, N + 1)]
    first, second = quick(numbers), by_merging(numbers)
    print(f"<{'t' if first == second else 'f'},{first[0]},{first[99999]},{first[-1]}>")


main()
