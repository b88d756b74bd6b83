"""Rounds from a legal order: each move in turn takes the earliest round that it can.

Taken in the order of some safe rounds, no move gets a later round than it had. So packing
towards the end and then towards the start never adds a round, and often saves some.
The first packing ignores the clock, so no move looks further than `MOST_LOOKS` for its round.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from .moves import FixedMoves

MOST_LOOKS = 64


def packed(moves: FixedMoves, order: Iterable[int]) -> list[int]:
    """Give the round of each move. One at a time, the moves are legal in this order."""
    supplies, gates = list(map(_Supply, moves.first_room)), _Bookings(moves.widths)
    rounds = [0] * len(moves.steps)
    for move in order:
        previous = moves.before[move]
        earliest = 1 if previous is None else rounds[previous] + 1
        for slot, amount in moves.takes[move]:
            earliest = max(earliest, supplies[slot].first_round_with(amount))
        rounds[move] = chosen = gates.enter(moves.gates[move], earliest)
        for slot, amount in moves.takes[move]:
            supplies[slot].take(amount, chosen)
        for slot, amount in moves.frees[move]:
            supplies[slot].add(amount, chosen + 1)
    return rounds


def repacked(moves: FixedMoves, rounds: Sequence[int]) -> list[int]:
    """Pack the moves towards the end, and then back towards the start."""
    for direction in (moves.backwards(), moves):
        rounds = packed(direction, sorted(range(len(rounds)), key=rounds.__getitem__)[::-1])
    return list(rounds)


class _Supply:
    """The free space of one slot, in lots by the round from which each is free."""

    def __init__(self, room: int) -> None:
        self._rounds, self._amounts = [1], [room]  # only the first can be a debt
        self._opens = self._last = 1  # the first round with no debt, and the last with a new lot

    def first_round_with(self, amount: int) -> int:
        """Find when so much is free. Too many lots become one, free when the last of them is."""
        # If all are too little, time runs backwards to an overfull start. That is legal once no
        # arrival is left to undo.
        first, count, free = self._last, 0, 0
        for number, lot in zip(self._rounds, self._amounts, strict=True):
            count, free = count + 1, free + lot
            if free >= amount:
                first = number
                break
        if count > MOST_LOOKS:
            self._rounds[:count], self._amounts[:count] = [self._rounds[count - 1]], [free]
        return first

    def take(self, amount: int, number: int) -> None:
        """Take from the latest lots that will do: an earlier one may serve an earlier round."""
        index = bisect_left(self._rounds, number + 1)
        while index and self._amounts[index - 1] <= amount:
            index -= 1
            amount -= self._amounts.pop(index)
            del self._rounds[index]
        if index:
            self._amounts[index - 1] -= amount

    def add(self, amount: int, number: int) -> None:
        rounds, amounts = self._rounds, self._amounts
        number = max(number, self._opens)
        self._last = max(self._last, number)
        if amounts and amounts[0] < 0:  # nothing is free until the debt is paid
            rounds[0] = self._opens = number
            amounts[0] += amount
            return
        index = bisect_left(rounds, number)
        if rounds[index : index + 1] == [number]:
            amounts[index] += amount
        else:
            rounds.insert(index, number)
            amounts.insert(index, amount)


class _Bookings:
    def __init__(self, widths: Sequence[int]) -> None:
        self._widths = widths
        self._passed = Counter[tuple[int, int]]()  # by gate and round
        self._latest = [0] * len(widths)  # by gate: no later round is booked
        # For a gate, or several together: from a round that is full to a later one to try.
        self._skips: defaultdict[int | tuple[int, ...], dict[int, int]] = defaultdict(dict)

    def enter(self, gates: tuple[int, ...], earliest: int) -> int:
        """Book the first round, from this one on, in which all these gates have room."""
        if not gates:
            return earliest
        together = self._skips[gates]
        number, later, looks = 0, _past(together, earliest), 0
        while later > number:
            if (looks := looks + 1) == MOST_LOOKS:
                later = max(later, *(self._latest[gate] for gate in gates))
            number = later
            for gate in gates:
                later = _past(self._skips[gate], later)
        if number > earliest:
            together[earliest] = number
        for gate in gates:
            self._latest[gate] = max(self._latest[gate], number)
            self._passed[gate, number] += 1
            if self._passed[gate, number] == self._widths[gate]:
                self._skips[gate][number] = number + 1
        return number


def _past(skips: dict[int, int], number: int) -> int:
    """Follow the skips to their end, and shorten them on the way."""
    while (later := skips.get(number)) is not None:
        skips[number] = further = skips.get(later, later)
        number = further
    return number
