"""Pairs of files for the bundle's verifier, each with the exit code that it must give."""

from dataclasses import asdict, replace
from functools import cache
from itertools import groupby
from random import Random

from planner.samples import cluster
from reallocation import Answer, Deadlock, Move, OverfullTarget, Search, TooFewMoves, dumps, plan
from reallocation.data.certificates import renamed
from reallocation_spec.cluster_certificates import is_certificate
from reallocation_spec.clusters import Parallel, is_plan

SWAP = """{"version": 3, "max_moves": 3,
 "warehouses": [{"id": "A", "capacity": 1}, {"id": "B", "capacity": 1}, {"id": "C", "capacity": 1}],
 "items": [{"id": "x", "from": "A", "to": "B", "via": ["C"]},
           {"id": "é", "from": "B", "to": "A"}]}"""
PARKS = """{"version": 2, "verdict": "feasible",
 "moves": [{"item": "x", "to": "C"}, {"item": "é"}, {"item": "x", "from": "C"}]}"""
MOVES = PARKS[PARKS.index('"verdict"') : -1]
TOP, CAPACITY, ITEM, VERDICT = '"max_moves": 3', '"capacity": 1', '"via": ["C"]', '"verdict"'
STUCK = '"items": ["x", "é"], "placements": [{"at": {}}]'
SEARCH = '{"kind": "search", "solver": "", ' + STUCK + "}"
SUM = '{"kind": "too_few_moves", "needed": 3, "searches": [{"parkings": 1, ' + STUCK + "}]}"
TWO_MOVES = TOP, '"max_moves": 2'
STAYER = '"A"}]', '"A"}, {"id": "z", "from": "C", "to": "C"}]'
NAMED = CAPACITY, '"capacity": {"cpu": 1}'


def top(text):
    return TOP, f"{TOP}, {text}"


def size(text):
    return ITEM, f'{ITEM}, "size": {text}'


def own(text):
    return VERDICT, f"{text}, {VERDICT}"


def no(certificate):
    return MOVES, f'"verdict": "infeasible", "certificate": {certificate}'


def partial(left, moves="[]"):
    return own(f'"partial": {{"left": {left}, "moves": {moves}}}')


def each_move(key, *values):
    texts = '"to": "C"', '"item": "é"', '"from": "C"'
    return [(text, f'{text}, "{key}": {n}') for text, n in zip(texts, values, strict=False)]


def version(number):
    return '"version": 3', f'"version": {number}'


# By exit code: changes to the text of the two files above.
BY_HAND = {
    0: [
        [],
        [version(1)],
        [(CAPACITY, '"capacity": "unlimited"'), (MOVES, '"moves": [{"item": "x"}, {"item": "é"}]')],
        [
            size(0),
            ('"C", "capacity": 1', '"C", "capacity": 0'),
            STAYER,
            top('"allow_overfull": true'),
        ],
        [('"version": 3, ', ""), ('"version": 2, ', ""), top('"parallel": {"per_group": 1}')],
        [(TOP, '"max_moves": null, "apart": null, "$schema": 1, "origin": {"any": [1.5]}')],
        [(CAPACITY, '"capacity": "unlimited"'), size(10**30)],
        [NAMED, size('{"cpu": 1}'), top('"apart": [["x"], []]')],
        [(CAPACITY, '"capacity": {"size": 0}')],
        [NAMED, size(0), ('"C", "capacity": {"cpu": 1}', '"C", "capacity": 0')],
        [('["C"]', '["*"]')],
        [('"id": "C"', '"id": 7'), ('"C"', '"7"')],
        [('{"item": "é"', '{"item": "e\\u0301"')],
        [('{"version": 3', '\ufeff{"version": 3')],
        [('"verdict": "feasible"', '"mine": 0.5')],
        each_move("round", 0, 1, 5),
        each_move("step", 1, 1, 2),
        [own(f'"shortest": {SEARCH}')],
        [own(f'"shortest": {SUM}')],
        [own('"shortest": true')],
        [own('"shortest": {"kind": "deadlock"}')],
        [own('"shortest": {"kind": ["deadlock"]}')],
        [own('"shortest": {"kind": "search", "solver": ""}')],
        [TWO_MOVES, no(SEARCH)],
        [TWO_MOVES, no(SUM)],
        [TWO_MOVES, no(SUM), partial('["x", "é"]')],
        [partial("[]")],
        [no(SEARCH), ('"at": {}}', '"at": {}}, {"at": {"x": "C"}, "parked": 1}'), TWO_MOVES],
        [no('{"kind": "deadlock", "items": ["x", "é"]}'), ('["C"]', "[]")],
    ],
    1: [
        [TWO_MOVES],
        [(TOP, '"max_moves": 0')],
        [('["C"]', "[]")],
        [('"from": "C"', '"from": "A"')],
        [('"item": "é"', '"item": "é", "from": "C"')],
        [no("null"), partial("[]", '[], "mine": 1')],
        [('"from": "C"', '"from": "D"')],
        [('"to": "C"', '"to": "D"'), ('["C"]', '["*"]')],
        [('"item": "é"', '"item": "É"')],
        [(', {"item": "x", "from": "C"}', "")],
        [('"C", "capacity": 1', '"C", "capacity": 0')],
        [size(2), top('"allow_overfull": true')],
        [(', {"item": "x", "from": "C"}', ""), own(f'"shortest": {SEARCH}')],
        each_move("round", 1, 1, 2),
        [own(f'"shortest": {SEARCH}'), (CAPACITY, '"capacity": 2')],
        [no(SEARCH)],
        [no(SUM)],
        [no(SUM), partial('["x", "é"]')],
        [TWO_MOVES, no(SUM), partial('["x"]')],
        [no("null"), partial('["x"]', '[{"item": "é"}]')],
        [no("null"), partial('["x", "é", "z"]')],
        [TWO_MOVES, no(SEARCH), ('"at": {}', '"at": {}, "parked": 1')],
        [TWO_MOVES, no(SEARCH), ('"at": {}}', '"at": {}}, {"at": {"x": "D"}}')],
        [no('{"kind": "overfull_target", "warehouse": "D"}')],
    ],
    2: [
        *([version(bad)] for bad in (0, 4, "true", "3.0", "null")),
        *(
            [size(bad)]
            for bad in ("true", "1.0", "1e0", -1, '"1"', '"1 GB"', "null", '"unlimited"')
        ),
        *([(CAPACITY, f'"capacity": {bad}')] for bad in ("true", "1.5", "{}", "Infinity", "null")),
        *([(TOP, f'"max_moves": {bad}')] for bad in (-1, "3.0", "true")),
        *([('"x"', bad)] for bad in ('""', "true", "1.5", "[]")),
        *([top(f'"parallel": {bad}')] for bad in ("[]", '{"total": 0}', '{"per_host": 1}')),
        *([top(f'"apart": {bad}')] for bad in ("{}", '["x"]', '[["x", "x"]]', '[["z"]]')),
        *([version(1), top(key)] for key in ('"apart": []', '"parallel": {}')),
        [version(1), size(0)],
        [version(1), (CAPACITY, '"capacity": "unlimited"')],
        [version(2), top('"parallel": {"per_source": 1}')],
        [('"version": 2', '"version": 1'), *each_move("round", 1, 2, 3)],
        [top('"allow_overfull": 1')],
        [top('"note": ""')],
        [top(TOP)],
        [top('"origin": NaN')],
        [top(f'"origin": {"[" * 10**5}{"]" * 10**5}')],
        [(ITEM, '"vai": ["C"]')],
        [(ITEM, '"via": "C"')],
        [(ITEM, '"via": ["D"]')],
        [('"id": "x", ', "")],
        [('"id": "x"', '"id": "e\\u0301"')],
        [('"id": "C"', '"id": "B"'), ('["C"]', "[]")],
        [size(2)],
        [('"from": "B"', '"from": "A"')],
        [('"from": "B"', '"from": "A"'), (CAPACITY, '"capacity": 2'), top('"apart": [["x", "é"]]')],
        [NAMED, size(1)],
        [(CAPACITY, '"capacity": {"swap": 1}'), size(1)],
        [no(SEARCH), ('"infeasible"', '"unknown"')],
        [NAMED, size('{"ram": 0}')],
        [NAMED, size("false")],
        [(SWAP, "[]")],
        [(PARKS, "")],
        [(MOVES, '"verdict": "feasible"')],
        [(MOVES, '"moves": {}')],
        [(MOVES, '"partial": {"left": ["x", "é"], "moves": []}')],
        [('"feasible"', '"infeasible"')],
        [(MOVES, '"verdict": "fine"')],
        [own(f'"certificate": {SEARCH}')],
        [('"to": "C"', '"too": "C"')],
        [('{"item": "é"}', '["item"]')],
        each_move("round", 1, 2),
        each_move("round", 1, 2, 1),
        each_move("round", 0, "true", 2),
        each_move("step", 2, 1, 3),
        [no('{"kind": "luck"}')],
        [no('{"kind": "search", "solver": 1}')],
        [no('{"kind": "deadlock", "items": "x"}')],
        [no('{"kind": "too_few_moves", "needed": 2, "deadlocks": {}}')],
        [no(SUM), ('"needed": 3', '"needed": 3.0')],
        [no(SUM), ('"parkings": 1', '"parkings": true')],
        [no(SEARCH), ('"at": {}', '"at": []')],
        [no(SEARCH), ('"at": {}', '"at": {}, "parked": false')],
        [no(SEARCH), ('"at": {}', '"at": {"é": "A", "e\\u0301": "B"}')],
    ],
    3: [
        [no('{"kind": "search", "solver": "", "items": ["x"]}')],
        [no('{"kind": "search", "solver": "", "placements": []}')],
        [no('{"kind": "search", "solver": ""}')],
        [no("null")],
        [(MOVES, '"verdict": "unknown", "moves": []')],
        [no("null"), partial('["x", "é"]')],
        [no("null"), own('"partial": {"left": 1}')],
        [no("null"), own('"partial": 1')],
    ],
}


NO_ROUND_LIMITS = "  limits on a round: none"
NOT_SHORTEST = "Not checked: that no plan is shorter"
SAFE = "Holds: all 3 moves are safe, and each item ends where it should"
TWO_MORE = '{"id": "y", "from": "D", "to": "D"}, {"id": "z", "from": "D", "to": "D"}'
OVERFULL = [
    ('"warehouses": [', '"warehouses": [{"id": "D", "capacity": 1}, '),
    ('"items": [{', f'"items": [{TWO_MORE}, {{'),
    top('"allow_overfull": true'),
]

# Changes, the exit code, and the last lines that are printed.
WORDS = [
    (
        [NAMED, top('"apart": [["x"]], "parallel": {"total": 2}'), *each_move("round", 1, 2, 3)],
        0,
        "Understood: 3 warehouses, 2 items, 2 to move",
        '  resources: ["cpu"]',
        "  items that need none of them: 2",
        "  groups kept apart: 1",
        "  items that may park: 1",
        "  max_moves: 3",
        '  limits on a round: {"total": 2}',
        NOT_SHORTEST,
        SAFE,
    ),
    (each_move("step", 1, 2, 3), 0, NO_ROUND_LIMITS, NOT_SHORTEST, SAFE),
    ([own(f'"shortest": {SUM}')], 0, NO_ROUND_LIMITS, f"{SAFE}. With fewer moves: no plan exists"),
    *(
        ([own(f'"shortest": {bad}')], 0, f'{NOT_SHORTEST}; the answer\'s "shortest"', SAFE)
        for bad in ('{"kind": "search", "solver": ""}', '{"kind": "deadlock"}', "true")
    ),
    ([partial("[]")], 0, f'{NOT_SHORTEST}; the answer\'s "partial"', SAFE),
    ([own('"\\u001b\\nHolds": 1')], 0, f'{NOT_SHORTEST}; the answer\'s "\\u001b\\nHolds"', SAFE),
    (OVERFULL, 0, 'Note: a limit is still exceeded at the end, as by ["z"]', NOT_SHORTEST, SAFE),
    (
        each_move("step", 1, 1, 2),
        0,
        "Note: moves share a `step`. Only those that share a `round` were checked together",
        NOT_SHORTEST,
        SAFE,
    ),
    (
        [top('"parallel": {}')],
        0,
        "Note: the moves have no `round`, so they were checked one at a time",
        NOT_SHORTEST,
        SAFE,
    ),
    (
        [TWO_MOVES, no(SUM), own('"shortest": 1')],
        0,
        'Not checked: the answer\'s "shortest"',
        "Holds: no plan exists, given that max_moves is 2 and items park only where `via` allows",
    ),
    (
        [no(SEARCH), ('["C"]', "[]"), (TOP, '"max_moves": null')],
        0,
        "  max_moves: none",
        NO_ROUND_LIMITS,
        "Holds: no plan exists, given that parking is forbidden",
    ),
    (
        [no("null"), partial('["x", "é", "x"]')],
        3,
        "Nothing to check: the answer is infeasible, with no certificate. In `partial`, which "
        "leaves 2 items undelivered, all 0 moves are safe, and each item ends where it should",
    ),
    ([no(SUM)], 1, "Wrong: the certificate fails with WITHIN_LIMIT"),
]


def _changed(changes):
    files = SWAP, PARKS
    for old, new in changes:
        assert any(old in text for text in files), old
        files = [text.replace(old, new) for text in files]
    return files


def by_hand():
    return [(*_changed(changes), code) for code, cases in BY_HAND.items() for changes in cases]


def with_their_words():
    return [(*_changed(changes), *expected) for changes, *expected in WORDS]


@cache
def by_the_spec():
    """Our own answers, and spoilt ones, each also put to a stricter or looser instance."""
    cases = []
    for seed in range(250):
        random, instance = Random(seed), cluster(seed, via=seed % 3 / 2)
        answer = plan(instance.with_parallel() if seed % 2 else instance)
        limits = Parallel(*(random.choice([None, None, None, 1, 2]) for _ in range(5)))
        most = random.choice([None, len(answer.moves) or 4, random.randint(2, 6)])
        other = instance.with_parallel(**asdict(limits)).with_max_moves(most)
        for claim in (answer, *_spoilt(answer, instance, random)):
            for each in (instance, other):
                cases.append((dumps(each), dumps(claim), int(not _holds(each, claim))))
    return cases


def _spoilt(answer, instance, random):
    moves = list(answer.moves)
    if len(moves) > 1:
        rounds = [move.round for move in moves]
        shuffled = zip(random.sample(moves, len(moves)), rounds, strict=True)
        yield replace(answer, moves=[Move(m.item, None, m.target, n) for m, n in shuffled])
    items = tuple(random.sample(instance.item_ids, 2))
    others = [Deadlock(items), OverfullTarget(random.choice(instance.warehouse_ids))]
    others.append(TooFewMoves(len(instance.item_ids) + 1, (items,)))
    yield Answer("infeasible", certificate=random.choice(others))
    if answer.shortest:
        yield Answer("infeasible", certificate=answer.shortest)
        yield replace(answer, shortest=random.choice(others))
    if isinstance(search := answer.certificate, Search):
        yield replace(answer, certificate=replace(search, placements=search.placements[:-1]))


def _holds(instance, answer):
    edge, vertex = instance.item_ids.index, instance.warehouse_ids.index

    def is_true(certificate, max_moves):
        limited = replace(instance.cluster, max_moves=max_moves)
        return is_certificate(limited, renamed(certificate, edge, vertex))

    if not answer.feasible:
        return is_true(answer.certificate, instance.max_moves)
    together = groupby(answer.moves, lambda move: move.round or object())
    rounds = [[(edge(move.item), vertex(move.target)) for move in moves] for _, moves in together]
    is_shortest = not answer.shortest or is_true(answer.shortest, len(answer.moves) - 1)
    return is_plan(instance.cluster, rounds) and is_shortest
