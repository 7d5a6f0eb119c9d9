"""Draws the Mandelbrot set into a block of bytes, blurs the picture, and takes its histogram."""

SIZE = 400


def escape_time(a: float, b: float) -> int:
    x = y = 0.0
    n = 0
    while n < 100 and x * x + y * y <= 4.0:
        x, y = x * x - y * y + a, 2.0 * x * y + b
        n += 1
    return n


def main() -> None:
    picture = bytearray(SIZE * SIZE)
    for row in range(SIZE):
        for column in range(SIZE):
            a, b = 3.0 * column / SIZE - 2.0, 3.0 * row / SIZE - 1.5
            picture[row * SIZE + column] = escape_time(a, b)

    def three(at: int) -> int:
        return sum(picture[at - 1 : at + 2])

    histogram = [0] * 11
    for row in range(1, SIZE - 1):
        for column in range(1, SIZE - 1):
            at = row * SIZE + column
            histogram[(three(at - SIZE) + three(at) + three(at + SIZE)) // 90] += 1
    print(*histogram)


main()
