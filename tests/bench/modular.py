"""A sieve, Euler's totient, and powers modulo n."""

N = 250000


def power(base: int, exponent: int, n: int) -> int:
    result = 1
    while exponent > 0:
        if exponent % 2:
            result = result * base % n
        base = base * base % n
        exponent //= 2
    return result


def is_root(g: int, p: int) -> bool:
    return len({power(g, k, p) for k in range(1, p)}) == p - 1


def main() -> None:
    phi = list(range(N + 1))
    primes = []
    for p in range(2, N + 1):
        if phi[p] == p:
            primes.append(p)
            for k in range(p, N + 1, p):
                phi[k] -= phi[k] // p
    print("primes", len(primes), "totients", sum(phi) % 1000003)

    liars = {n for n in range(3, N // 2 + 1, 2) if phi[n] != n - 1 and power(2, n - 1, n) == 1}
    print("pseudoprimes", len(liars), "largest", max(liars))

    print("roots", sum(next(g for g in range(2, p + 1) if is_root(g, p)) for p in primes[1:120]))


main()
