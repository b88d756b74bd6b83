"""Part 1: the algorithm. README.md has the rules. To try it, run: python3 algorithm.py"""

from collections import deque
from collections.abc import Iterator
from itertools import islice

Step = tuple[str, str | None]


def steps(
    capacity: dict[str, int], source: dict[str, str], target: dict[str, str]
) -> Iterator[Step]:
    """Run the algorithm, and yield each step as you take it.

    capacity["A"] is how many items fit in warehouse A. Item "x" starts in warehouse source["x"]
    and must end in target["x"], which is another one. The steps that you can yield:

        yield "search", warehouse    a search begins there
        yield "I", item              you scan the item
        yield "II", item             you move the item
        yield "III", item            you turn P, which now begins with the item
        yield "IV", None             the search ends
        yield "stuck", None          there is no plan
    """
    # First work out, for each warehouse, its free places and the unscanned items that leave it.
    # Then, while some warehouse is unfinished, search from it.
    free, todo, path = dict(capacity), {name: [] for name in capacity}, deque()
    for item in source:
        free[source[item]] -= 1
        todo[source[item]].append(item)
    for here in capacity:
        if todo[here]:
            yield "search", here
            while todo[here] or path:
                if todo[here]:
                    path.append(todo[here].pop())
                    here = target[path[-1]]
                    yield "I", path[-1]
                elif free[here]:
                    yield "II", path[-1]
                    free[here] -= 1
                    here = source[path.pop()]
                    free[here] += 1
                else:
                    turned = 0
                    while not (todo[here] or free[here]) and turned < len(path):
                        path.appendleft(path.pop())
                        here, turned = source[path[0]], turned + 1
                    yield ("III", path[0]) if todo[here] or free[here] else ("stuck", None)
            yield "IV", None


def show(capacity: dict[str, int], source: dict[str, str], target: dict[str, str]) -> None:
    """Print your first 100 steps. When the grader finds a fault, it gives you a call of this."""
    for number, (rule, name) in enumerate(islice(steps(capacity, source, target), 100), start=1):
        print(number, rule, name or "")


if __name__ == "__main__":
    # The trap of README.md.
    show({"A": 2, "B": 1, "C": 1}, {"x": "A", "y": "B", "z": "C"}, {"x": "B", "y": "A", "z": "A"})
