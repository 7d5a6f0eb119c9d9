"""Walks in a graph on N vertices, counted by powers of its matrix, modulo a prime."""

N = 110

Matrix = list[list[int]]


def product(a: Matrix, b: Matrix) -> Matrix:
    columns = list(zip(*b))
    return [[sum(x * y for x, y in zip(row, col)) % 1000003 for col in columns] for row in a]


def main() -> None:
    vertices = range(1, N + 1)
    graph = [[1 if (i * j + i + j) % 7 < 3 else 0 for j in vertices] for i in vertices]
    power = graph
    for _ in range(15):
        power = product(graph, power)
    trace = sum(power[i][i] for i in range(N))
    print(f"<{trace},{sum(map(sum, power))}>")


main()
