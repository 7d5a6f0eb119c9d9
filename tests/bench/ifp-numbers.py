"""Loops and recursion on integers: Collatz walks, coprime pairs, Fibonacci numbers."""


def walk(n: int) -> int:
    steps = 0
    while n > 1:
        n = 3 * n + 1 if n % 2 else n // 2
        steps += 1
    return steps


def gcd(a: int, b: int) -> int:
    while b:
        a, b = b, a % b
    return a


def totient(n: int) -> int:
    return sum(1 for k in range(1, n + 1) if gcd(n, k) == 1)


def fib(n: int) -> int:
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def main() -> None:
    print(max(walk(n) for n in range(1, 50001)))
    print(sum(totient(n) for n in range(1, 1401)))
    print(fib(32))


main()
