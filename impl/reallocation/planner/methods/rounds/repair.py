"""One round fewer, by local search: squeeze the moves in, then shift them until all is safe.

Each step takes an overflow at random, and makes the best shift of one move that relieves it. An
overflow that no shift improves on gains weight, until the search gives way elsewhere. Its failure
shows nothing.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, islice
from random import Random

from ..job import Job
from .moves import FixedMoves

MOST_CELLS = 2_000_000
"""A limit on memory: slots and gates, times rounds."""

MOST_OPTIONS = 64
"""So that one step stays short, however busy the warehouse."""

OVERHEAD = 8
"""The work of taking up one option, counted in cells."""

ANY_OVERFLOW = 0.5
"""What an overflow costs for being there, beside its size as a share of the largest arrival."""

NOISE = 1e-6
"""Breaks ties at random. A shift that gains less than ten times this gains nothing."""


def cells(moves: FixedMoves, count: int) -> int:
    return (len(moves.first_room) + len(moves.widths)) * count


class Repair:
    """Rounds count from 0 here. `work` counts the cells that were looked at."""

    def __init__(self, moves: FixedMoves, rounds: Sequence[int], count: int, seed: int) -> None:
        self.moves, self.count, self.work = moves, count, 0
        self.rounds = _squeezed(moves, rounds, count)
        self._random = Random(seed).random
        slots, gates = range(len(moves.first_room)), range(len(moves.widths))
        # By slot and round: all that has come by its end, and the room made before its start.
        self._come = [[0] * count for _ in slots]
        self._room = [[room] + [0] * count for room in moves.first_room]
        self._passed = [[0] * count for _ in gates]
        self._arrivals: list[list[int]] = [[] for _ in slots]
        self._departures: list[list[int]] = [[] for _ in slots]
        self._users: list[list[int]] = [[] for _ in gates]
        self._unit = [1] * len(slots)
        for move, number in enumerate(self.rounds):
            self._enrol(move, max(0, number))
        for row in (*self._come, *self._room):
            row[:] = accumulate(row)
        # A cell is a row and a round. The slots' rows come first, and then the gates'.
        self._weight = [[1.0] * count for _ in (*slots, *gates)]
        self._suspects = [(row, t) for row in range(len(self._weight)) for t in range(count)]
        self._suspects = [cell for cell in self._suspects if self._overflows(*cell)]
        self._listed = set(self._suspects)

    def run(self, work: float, job: Job) -> bool:
        """Shift moves, and return whether the `rounds` became safe within this much work."""
        if min(self.rounds) < 0:
            return False
        while self._suspects:
            index = int(self._random() * len(self._suspects))
            cell = self._suspects[index]
            if not self._overflows(*cell):
                self._suspects[index] = self._suspects[-1]
                self._suspects.pop()
                self._listed.remove(cell)
            elif self.work > work:
                return False
            else:
                self._relieve(*cell, job)
        return True

    def _enrol(self, move: int, number: int) -> None:
        """Count a move in its own round. The sums over the rounds are taken afterwards."""
        for slot, amount in self.moves.takes[move]:
            self._arrivals[slot].append(move)
            self._unit[slot] = max(self._unit[slot], amount)
            self._come[slot][number] += amount
        for slot, amount in self.moves.frees[move]:
            self._departures[slot].append(move)
            self._room[slot][number + 1] += amount
        for gate in self.moves.gates[move]:
            self._users[gate].append(move)
            self._passed[gate][number] += 1

    def _overflows(self, row: int, t: int) -> bool:
        if (gate := row - len(self._come)) >= 0:
            return self._passed[gate][t] > self.moves.widths[gate]
        return self._come[row][t] > max(0, self._room[row][t])

    def _relieve(self, row: int, t: int, job: Job) -> None:
        least, chosen = 0.0, None
        self.work += 3 * OVERHEAD
        for move, step, first in islice(self._options(row, t), MOST_OPTIONS):
            job.tick("shifting moves between rounds")
            for number, cost in self._costs(move, step):
                if (number - first) * step >= 0 and (cost := cost - self._random() * NOISE) < least:
                    least, chosen = cost, (move, number)
        if least > -10 * NOISE:
            self._weight[row][t] += 1
        if chosen is not None:
            self._shift(*chosen)

    def _options(self, row: int, t: int) -> Iterator[tuple[int, int, int]]:
        """Give each move that could help, its direction, and the nearest round that helps."""
        rounds = self.rounds
        if (gate := row - len(self._come)) >= 0:
            self.work += len(self._users[gate]) // 10
            for move in self._users[gate]:
                if rounds[move] == t:
                    yield from ((move, 1, t + 1), (move, -1, t - 1))
            return
        self.work += (len(self._arrivals[row]) + len(self._departures[row])) // 10
        options = [(move, 1, t + 1) for move in self._arrivals[row] if rounds[move] <= t]
        options += [(move, -1, t - 1) for move in self._departures[row] if rounds[move] >= t]
        yield from sorted(options, key=lambda option: abs(rounds[option[0]] - t))  # nearest first

    def _costs(self, move: int, step: int) -> Iterator[tuple[int, float]]:
        """Give each round that the move may take in this direction, and the change in overflow."""
        moves, now = self.moves, self.rounds[move]
        neighbour = moves.after[move] if step > 0 else moves.before[move]
        end = (self.count if step > 0 else -1) if neighbour is None else self.rounds[neighbour]
        takes, frees, gates = moves.takes[move], moves.frees[move], moves.gates[move]
        self.work += OVERHEAD + abs(end - now) * (2 + len(takes) + len(frees) + len(gates))
        first_gate, cost = len(self._come), 0.0
        for gate in gates:
            if self._passed[gate][now] > moves.widths[gate]:
                cost -= self._weight[first_gate + gate][now]
        for number in range(now + step, end, step):
            t = min(number, number - step)  # it crosses between rounds t and t + 1
            for slot, amount in takes:
                cost += self._change(slot, t, -step * amount, 0)
            for slot, amount in frees:
                cost += self._change(slot, t + 1, 0, -step * amount)
            crowding = 0.0
            for gate in gates:
                if self._passed[gate][number] >= moves.widths[gate]:
                    crowding += self._weight[first_gate + gate][number]
            yield number, cost + crowding

    def _change(self, slot: int, t: int, comes: int, room: int) -> float:
        come, have = self._come[slot][t], self._room[slot][t]
        old = come - have if have > 0 else come
        have += room
        new = come + comes - have if have > 0 else come + comes
        if old <= 0 and new <= 0:
            return 0
        unit = self._unit[slot]
        before = ANY_OVERFLOW + old / unit if old > 0 else 0
        after = ANY_OVERFLOW + new / unit if new > 0 else 0
        return (after - before) * self._weight[slot][t]

    def _shift(self, move: int, number: int) -> None:
        now, self.rounds[move] = self.rounds[move], number
        step = 1 if number > now else -1
        for t in range(min(now, number), max(now, number)):
            for slot, amount in self.moves.takes[move]:
                self._come[slot][t] -= step * amount
                self._suspect(slot, t)
            for slot, amount in self.moves.frees[move]:
                self._room[slot][t + 1] -= step * amount
                self._suspect(slot, t + 1)
        for gate in self.moves.gates[move]:
            self._passed[gate][now] -= 1
            self._passed[gate][number] += 1
            self._suspect(len(self._come) + gate, number)

    def _suspect(self, row: int, t: int) -> None:
        if self._overflows(row, t) and (row, t) not in self._listed:
            self._listed.add((row, t))
            self._suspects.append((row, t))


def _squeezed(moves: FixedMoves, rounds: Sequence[int], count: int) -> list[int]:
    """Give rounds below `count`, with each item's moves in order; below 0 if that cannot be."""
    squeezed = [0] * len(rounds)
    for move in reversed(range(len(rounds))):
        following = moves.after[move]
        end = count if following is None else squeezed[following]
        squeezed[move] = min(rounds[move] - 1, end - 1)
    return squeezed
