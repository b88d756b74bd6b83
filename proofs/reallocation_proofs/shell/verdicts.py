"""Properties of the planner's verdicts on seeded random instances, by hypothesis."""

from dataclasses import replace
from random import Random

from hypothesis import strategies

from reallocation import Instance, plan
from reallocation.testing import instances, tight_instances
from reallocation_spec.brute_force import shortest_plan
from reallocation_spec.network import vacancy_rule

from ..hypothesis_checks import for_all, seeded
from ..outcome import demand


def _any_instance(most_items: int) -> strategies.SearchStrategy[Instance]:
    return instances(max_items=most_items) | tight_instances(max_items=most_items)


def verdicts_match_brute_force(deep: bool) -> str:
    def holds(instance: Instance) -> None:
        answer, best = plan(instance), shortest_plan(instance.network)
        expected = ("infeasible", 0) if best is None else ("feasible", len(best))
        demand((answer.verdict, len(answer.moves)) == expected, f"not {expected}", instance)

    count = for_all(_any_instance(7), seeded(1500 if deep else 500), holds)
    return f"{count:,} instances of up to 7 items of size 1"


def verdict_ignores_presentation(deep: bool) -> str:
    def holds(example: tuple[Instance, int]) -> None:
        instance, seed = example
        variants = [_renamed_and_shuffled(instance, Random(seed))]
        if vacancy_rule(instance.network):
            turned = [replace(i, source=i.target, target=i.source) for i in instance.items]
            variants.append(Instance(instance.warehouses, turned, instance.max_moves))
        verdicts = {plan(each).verdict for each in (instance, *variants)}
        demand(len(verdicts) == 1, "the verdict changes", instance)

    examples = strategies.tuples(_any_instance(20), strategies.integers(0, 999))
    count = for_all(examples, seeded(1000 if deep else 300), holds)
    return f"{count:,} instances of up to 20 items of size 1"


def _renamed_and_shuffled(instance: Instance, random: Random) -> Instance:
    warehouses = [replace(w, id=f"{w.id}'") for w in instance.warehouses]
    items = [
        replace(i, id=f"{i.id}'", source=f"{i.source}'", target=f"{i.target}'")
        for i in instance.items
    ]
    random.shuffle(warehouses)
    random.shuffle(items)
    return Instance(warehouses, items, instance.max_moves)
