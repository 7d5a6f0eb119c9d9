"""Ways to pay amounts in coins, by plain recursion, and the longest Collatz chain."""


def ways(amount: int, coins: list[int], index: int) -> int:
    if amount == 0:
        return 1
    if amount < 0 or index == len(coins):
        return 0
    return ways(amount - coins[index], coins, index) + ways(amount, coins, index + 1)


def chain(n: int) -> int:
    steps = 0
    while n != 1:
        n = n // 2 if n % 2 == 0 else 3 * n + 1
        steps += 1
    return steps


def main() -> None:
    lengths = [chain(n) for n in range(1, 60001)]
    longest = lengths.index(max(lengths))
    print(sum(ways(n, [100, 50, 20, 10, 5, 2], 0) for n in range(1, 201)))
    print(longest + 1, lengths[longest])


main()
