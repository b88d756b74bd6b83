"""How much sooner a plan ends with `Progress` than in rounds, when moves take random times.

    python benchmarks/pace.py FOLDER [--runs 20] [--time-limit 3] [--per-warehouse N]

Plans each JSON instance in the folder in rounds, and prints a Markdown table. A round lasts as long
as its slowest move. `Progress` gets the same plan and durations, which are log-normal. A cell is
the median share of the rounds' time that it saves, with the least and the most. Time is simulated.
"""

import argparse
from heapq import heappop, heappush
from pathlib import Path
from random import Random
from statistics import median

from reallocation import Answer, Instance, Progress, load, plan

SPREADS = (0.5, 1.0)
"""The standard deviation of the logarithm of a duration."""


def saved(instance: Instance, answer: Answer, spread: float, seed: int) -> float:
    random = Random(seed)
    durations: dict[str, list[float]] = {}
    slowest: dict[int | None, float] = {}
    for move in answer.moves:
        duration = random.lognormvariate(0, spread)
        durations.setdefault(move.item, []).append(duration)
        slowest[move.round] = max(slowest.get(move.round, 0), duration)
    run, now = Progress(instance, answer), 0.0
    arrivals: list[tuple[float, str]] = []
    while not run.done:
        for started in run.start():
            heappush(arrivals, (now + durations[started.item].pop(0), started.item))
        now, item = heappop(arrivals)
        run.finish(item)
    return 1 - now / sum(slowest.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--runs", type=int, default=20)
    parser.add_argument("--time-limit", type=float, default=3, help="seconds for each plan")
    parser.add_argument("--per-warehouse", type=int, help="a limit in place of each file's own")
    options = parser.parse_args()
    print("| Cluster | Moves | Rounds |", *(f"Saved, σ = {spread} |" for spread in SPREADS))
    print("|---" * (3 + len(SPREADS)) + "|")
    for path in sorted(options.folder.glob("*.json")):
        instance = load(path)
        if options.per_warehouse or not instance.parallel:
            instance = instance.with_parallel(per_warehouse=options.per_warehouse)
        answer = plan(instance, time_limit=options.time_limit)
        if not answer.moves:
            print(f"| {path.stem} | none: {answer.verdict} |")
            continue
        cells = [path.stem, f"{len(answer.moves):,}", str(len({m.round for m in answer.moves}))]
        for spread in SPREADS:
            shares = [saved(instance, answer, spread, seed) for seed in range(options.runs)]
            cells.append(f"{median(shares):.0%} ({min(shares):.0%} to {max(shares):.0%})")
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
