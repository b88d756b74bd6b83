"""A solution of part 1. It chooses other warehouses and items than our kernel does."""

from collections import deque
from collections.abc import Iterator


def steps(
    capacity: dict[str, int], source: dict[str, str], target: dict[str, str]
) -> Iterator[tuple[str, str | None]]:
    free = dict(capacity)
    unscanned = {warehouse: deque[str]() for warehouse in capacity}
    for item, home in source.items():
        free[home] -= 1
        unscanned[home].append(item)
    for pointer in reversed(capacity):
        if not unscanned[pointer]:
            continue
        yield "search", pointer
        path = deque[str]()
        while unscanned[pointer] or path:
            if unscanned[pointer]:
                item = unscanned[pointer].popleft()
                path.append(item)
                pointer = target[item]
                yield "I", item
            elif free[pointer] > 0:
                item = path.pop()
                free[pointer] -= 1
                pointer = source[item]
                free[pointer] += 1
                yield "II", item
            else:
                for _ in range(len(path)):
                    path.rotate()
                    pointer = source[path[0]]
                    if unscanned[pointer] or free[pointer]:
                        break
                else:
                    yield "stuck", None
                    return
                yield "III", path[0]
        yield "IV", None
