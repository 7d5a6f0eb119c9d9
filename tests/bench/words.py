"""Splitting a text into words, counting them, and sorting them by merging."""

N = 90000
SYLLABLES = ["ka", "to", "mi", "ra", "sen", "lo", "du", "vi", "pe", "nor", "a", "shi"]


def sort(t: list[str]) -> list[str]:
    if len(t) <= 1:
        return t
    left, right = sort(t[: len(t) // 2]), sort(t[len(t) // 2 :])
    merged = []
    i = j = 0
    while i < len(left) and j < len(right):
        if left[i] <= right[j]:
            merged.append(left[i])
            i += 1
        else:
            merged.append(right[j])
            j += 1
    return merged + left[i:] + right[j:]


def main() -> None:
    pieces = []
    seed = 1
    for i in range(1, N + 1):
        for _ in range(i % 4 + 1):
            seed = seed * 16807 % 2147483647
            pieces.append(SYLLABLES[seed % len(SYLLABLES)])
        pieces.append(" ")
    text = "".join(pieces)

    words = []
    start = 0
    for i, c in enumerate(text):
        if c == " ":
            words.append(text[start:i])
            start = i + 1

    count: dict[str, int] = {}
    for word in words:
        count[word] = count.get(word, 0) + 1
    print("letters", len(text) - len(words), "different", len(count), "most", max(count.values()))

    ordered = sort(words)
    print("median", ordered[N // 2 - 1], "last", ordered[-1])


main()
