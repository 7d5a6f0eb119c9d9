"""A graph as a dictionary from each vertex to the set of its neighbours."""

N = 3000


def distances(near: dict[int, set[int]], start: int) -> dict[int, int]:
    distance = {}
    frontier = {start}
    depth = 0
    while frontier:
        for v in frontier:
            distance[v] = depth
        frontier = {w for v in frontier for w in near[v] if w not in distance}
        depth += 1
    return distance


def main() -> None:
    near: dict[int, set[int]] = {v: set() for v in range(N)}
    for v in range(N):
        for k in range(1, 7):
            w = (v * v * k + 7 * v + k * k) % N
            if w != v:
                near[v].add(w)
                near[w].add(v)
    print("edges", sum(len(others) for others in near.values()) // 2)
    print("triangles", sum(len(near[v] & near[w]) for v in near for w in near[v]) // 6)
    print("distances", sum(d for start in range(90) for d in distances(near, start).values()))

    colour: dict[int, int] = {}
    for v in range(N):
        used = {colour.get(w, 0) for w in near[v]}
        colour[v] = next(c for c in range(1, N + 1) if c not in used)
    print("colours", len(set(colour.values())))


main()
