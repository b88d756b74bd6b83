"""The checker of plans and certificates: the one copy that is read, proved and compiled.

It searches for nothing and shares no code with the planner. The answer may hold any numbers.
Each of `plan`, `overfull_target`, `deadlock`, `search` and `too_few_moves` takes a new `Checker`,
and returns OK or the first fault. A negative limit is no limit.

This file is printed for Coq, so it keeps to a small part of Python. Amounts are Python's own
integers, also when compiled, so no sum of them wraps; only indices and counts have 64 bits.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from .table import Table

Pairs = tuple[tuple[int, int], ...]
Group = tuple[int, ...]
Placements = tuple[tuple[Pairs, int], ...]  # each: pairs of an item and its warehouse; `parked`

ANYWHERE: Final = -1

# The limits on a round, in the order of `Parallel`
TOTAL: Final = 0
PER_WAREHOUSE: Final = 1
PER_SOURCE: Final = 2
PER_TARGET: Final = 3
PER_GROUP: Final = 4
LIMITS: Final = 5

OK: Final = 0
NO_SUCH_EDGE: Final = 1
NO_SUCH_VERTEX: Final = 2
REPEATED: Final = 3
NOT_ALLOWED: Final = 4
OVERFLOW: Final = 5
CROWDED: Final = 6
TOO_LONG: Final = 7
UNDELIVERED: Final = 8
FITS: Final = 9
EMPTY: Final = 10
STAYS_PUT: Final = 11
CAN_MOVE: Final = 12
MISCOUNTED: Final = 13
WITHIN_LIMIT: Final = 14
NO_START: Final = 15
HAS_GOAL: Final = 16
NOT_CLOSED: Final = 17


class Checker:
    def __init__(
        self,
        vertex_count: int,
        source: vec[i64],
        target: vec[i64],
        capacity: tuple[Sequence[int], ...],
        needs: tuple[Pairs, ...],
        via: tuple[frozenset[int], ...],
        limits: vec[i64],
        load: Table,
        traffic: Table,
        listed: Table,
        parked: Table,
        filled: Callable[[int, int], vec[i64]],
    ) -> None:
        """The fields of a `Cluster`, four tables of zeros, and a maker of arrays."""
        self.vertex_count = vertex_count
        self.source = source
        self.target = target
        self.capacity = capacity
        self.needs = needs
        self.via = via
        self.limits = limits
        self.is_limited: bool = (
            limits[0] >= 0 or limits[1] >= 0 or limits[2] >= 0 or limits[3] >= 0 or limits[4] >= 0
        )
        self.load = load  # by resource and vertex
        self.place = source[:]
        self.marked = filled(len(source), 0)  # 1: in flight, or listed in a certificate
        self.traffic = traffic  # by counter: the moves in flight that count on it
        self.crowded = -1  # a counter that is past its limit, if there is one
        self.searches = 0  # how many lists of placements have been begun
        self.listed = listed  # by a placement's key: the last of those lists that has it
        self.parked = parked  # and the least `parked` that it has there
        # Only for the wording of a fault: the move or item, warehouse and placement in hand
        self.at = 0
        self.at_vertex = 0
        self.at_placement = 0

    def add(self, edge: i64, vertex: int, sign: int) -> None:
        """Put an item's needs into a warehouse (1), or take them out (-1)."""
        for resource, amount in self.needs[edge]:
            self.load[resource * self.vertex_count + vertex] += amount if sign > 0 else -amount

    def room(self, resource: int, vertex: int) -> int:
        capacity = self.capacity[resource][vertex] if resource < len(self.capacity) else 1
        return capacity - self.load[resource * self.vertex_count + vertex]

    def fits(self, edge: i64, vertex: int) -> bool:
        for resource, amount in self.needs[edge]:
            room = self.room(resource, vertex)
            if amount > room:
                return False
        return True

    def may_go(self, edge: i64, there: i64) -> bool:
        here = self.place[edge]
        if here == self.target[edge] or here == there or not 0 <= there < self.vertex_count:
            return False
        if there == self.target[edge] or there == self.source[edge]:
            return True
        return there in self.via[edge] or ANYWHERE in self.via[edge]

    # Plans

    def tally(self, limit: int, subject: int, change: int) -> None:
        """Change the counter that one limit has for one warehouse or group."""
        if self.limits[limit] >= 0:
            counter = subject * LIMITS + limit
            self.traffic[counter] += change
            if self.traffic[counter] > self.limits[limit]:
                self.crowded = counter

    def count(self, edge: i64, there: i64, change: int) -> None:
        """Put a move on all its counters (1), or take it off (-1)."""
        if not self.is_limited:
            return  # only to save time
        here = self.place[edge]
        self.tally(TOTAL, 0, change)
        for resource, _ in self.needs[edge]:
            if resource >= len(self.capacity):
                self.tally(PER_GROUP, resource, change)
        self.tally(PER_SOURCE, here, change)
        self.tally(PER_TARGET, there, change)
        self.tally(PER_WAREHOUSE, here, change)
        self.tally(PER_WAREHOUSE, there, change)

    def start(self, edge: i64, there: i64) -> int:
        """A move begins. Until it has finished, the item takes room at both ends."""
        if not 0 <= edge < len(self.source):
            return NO_SUCH_EDGE
        if self.marked[edge] == 1:
            return REPEATED
        if not self.may_go(edge, there):
            return NOT_ALLOWED
        if not self.fits(edge, there):
            return OVERFLOW
        self.count(edge, there, 1)
        if self.crowded >= 0:
            return CROWDED
        self.add(edge, there, 1)
        self.marked[edge] = 1
        return OK

    def finish(self, edges: vec[i64], places: vec[i64], begin: i64, end: i64) -> None:
        """The moves of one round end."""
        for move in range(begin, end):
            edge = edges[move]
            there = places[move]
            self.count(edge, there, -1)
            self.add(edge, self.place[edge], -1)
            self.marked[edge] = 0
            self.place[edge] = there

    def plan(
        self, edges: vec[i64], places: vec[i64], rounds: tuple[int, ...], max_moves: i64
    ) -> int:
        """Move i takes `edges[i]` to `places[i]`. A new number in `rounds` begins a new round."""
        for edge in range(len(self.source)):
            self.add(edge, self.source[edge], 1)
        begin: i64 = 0
        for move in range(len(edges)):
            self.at = move
            if rounds[move] != rounds[begin]:
                self.finish(edges, places, begin, move)
                begin = move
            fault = self.start(edges[move], places[move])
            if fault != OK:
                return fault
            if 0 <= max_moves <= move:
                return TOO_LONG
        self.finish(edges, places, begin, len(edges))
        for edge in range(len(self.source)):
            if self.place[edge] != self.target[edge]:
                return UNDELIVERED
        return OK

    # Certificates

    def overfull_target(self, vertex: int) -> int:
        if not 0 <= vertex < self.vertex_count:
            return NO_SUCH_VERTEX
        for edge in range(len(self.source)):
            self.add(edge, self.target[edge], 1)
        for edge in range(len(self.source)):
            if self.target[edge] == vertex and self.source[edge] != vertex:
                for resource, _ in self.needs[edge]:
                    room = self.room(resource, vertex)
                    if room < 0:
                        return OK
        return FITS

    def pin_stayers(self) -> int:
        """Load the items that stay put, and count the others."""
        moving = 0
        for edge in range(len(self.source)):
            if self.source[edge] == self.target[edge]:
                self.add(edge, self.source[edge], 1)
            else:
                moving += 1
        return moving

    def mark(self, group: Group) -> int:
        """A group has moving items only, at least one, and none that was listed before."""
        if len(group) == 0:
            return EMPTY
        for edge in group:
            self.at = edge
            if not 0 <= edge < len(self.source):
                return NO_SUCH_EDGE
            if self.source[edge] == self.target[edge]:
                return STAYS_PUT
            if self.marked[edge] == 1:
                return REPEATED
            self.marked[edge] = 1
        return OK

    def add_group(self, group: Group, sign: int) -> None:
        for edge in group:
            self.add(edge, self.place[edge], sign)

    def can_move(self, edge: i64, there: i64) -> bool:
        if not self.may_go(edge, there):
            return False
        return self.fits(edge, there)

    def first_lacking(self, edge: i64, vertex: int) -> int:
        """Which need of the item, from 1, is the first without room here. If none, one more."""
        position = 1
        for resource, amount in self.needs[edge]:
            room = self.room(resource, vertex)
            if amount > room:
                return position
            position += 1
        return position

    def needs_that_bar(self, edge: i64) -> int:
        """How many of its first needs it takes to keep the item out of every other warehouse."""
        count = 0
        for there in range(self.vertex_count):
            if there != self.source[edge]:
                position = self.first_lacking(edge, there)
                count = max(count, position)
        return count

    def must_try_everywhere(self, edge: i64, barred: i64, count: int) -> bool:
        """The item may go anywhere, and may need less than the first `count` needs of `barred`."""
        if ANYWHERE not in self.via[edge]:
            return False
        if not 0 < count <= len(self.needs[edge]):
            return True
        for index in range(count):
            resource, amount = self.needs[edge][index]
            barred_resource, barred_amount = self.needs[barred][index]
            if resource != barred_resource or amount < barred_amount:
                return True
        return False

    def can_leave(self, edge: i64, also: i64) -> bool:
        """Try the warehouses that the item names, and this one."""
        for there in self.via[edge]:
            if self.can_move(edge, there):
                return True
        if self.can_move(edge, also):
            return True
        return self.can_move(edge, self.target[edge])

    def deadlock(self, group: Group) -> int:
        """An item that needs no less than one that is `barred` can fit only in that one's home.

        So if the group is sorted by needs, few items have to be tried in every warehouse.
        """
        self.pin_stayers()
        fault = self.mark(group)
        if fault != OK:
            return fault
        self.add_group(group, 1)
        barred = 0
        count = 0  # of its first needs, which keep it out of every other warehouse; 0: none yet
        for edge in group:
            self.at = edge
            if self.must_try_everywhere(edge, barred, count):
                barred = edge
                count = self.needs_that_bar(edge)
                if count > len(self.needs[edge]):
                    return CAN_MOVE
            if self.can_leave(edge, self.source[barred]):
                return CAN_MOVE
        return OK

    def direct_deadlock(self, group: Group) -> int:
        """While the group waits, none of it fits at its target."""
        fault = self.mark(group)
        if fault != OK:
            return fault
        self.add_group(group, 1)
        for edge in group:
            self.at = edge
            if self.fits(edge, self.target[edge]):
                return CAN_MOVE
        self.add_group(group, -1)
        return OK

    # Lists of placements

    def arrange(self, group: Group, away: Pairs) -> int:
        """Put the group where a placement says. No other item's place is read afterwards."""
        for edge in group:
            self.place[edge] = self.source[edge]
        for edge, there in away:
            if not 0 <= edge < len(self.source):
                return NO_SUCH_EDGE
            if not 0 <= there < self.vertex_count:
                return NO_SUCH_VERTEX
            self.place[edge] = there
        return OK

    def is_at(self, group: Group, places: vec[i64]) -> bool:
        for edge in group:
            here = self.place[edge]
            if here != places[edge]:
                return False
        return True

    def key(self, group: Group) -> int:
        """The group's places, as the digits of one number. No other placement has the same."""
        key = 0
        weight = 1
        for edge in group:
            digit: int = self.place[edge]
            key += digit * weight
            weight *= self.vertex_count
        return key

    def is_listed(self, key: int, parked: int) -> bool:
        """The list in hand has this placement, with `parked` or less."""
        return self.listed[key] == self.searches and self.parked[key] <= parked

    def read_list(self, group: Group, placements: Placements) -> int:
        """Enter the placements in the tables. The start must be among them, and the goal not."""
        self.searches += 1
        self.at_placement = 0
        fault = NO_START
        for away, parked in placements:
            malformed = self.arrange(group, away)
            if malformed != OK:
                return malformed
            if self.is_at(group, self.target):
                return HAS_GOAL
            at_start = self.is_at(group, self.source)
            fault = OK if at_start and parked == 0 else fault
            key = self.key(group)
            if not self.is_listed(key, parked):
                self.listed[key] = self.searches
                self.parked[key] = parked
            self.at_placement += 1
        return fault

    def leads_out(self, edge: i64, there: int, key: int, weight: int, parked: int) -> bool:
        """A Move is legal, and where it leads is not listed. The item's digit has this `weight`."""
        self.at_vertex = there
        if not self.can_move(edge, there):
            return False
        here: int = self.place[edge]
        cost = parked if there == self.target[edge] else parked + 1
        return not self.is_listed(key + (there - here) * weight, cost)

    def can_escape(self, edge: i64, key: int, weight: int, parked: int, left: int) -> bool:
        """Some Move of this item leads out of the list, with no more parkings than are `left`."""
        if left < 0:
            return False
        if self.leads_out(edge, self.target[edge], key, weight, parked):
            return True
        if left == 0:
            return False
        if ANYWHERE in self.via[edge]:
            for there in range(self.vertex_count):
                if self.leads_out(edge, there, key, weight, parked):
                    return True
        for there in self.via[edge]:
            if self.leads_out(edge, there, key, weight, parked):
                return True
        return self.leads_out(edge, self.source[edge], key, weight, parked)

    def closed(self, group: Group, placements: Placements, spare: int, limited: bool) -> int:
        """The list has all that the group reaches by itself: if `limited`, in `spare` parkings."""
        fault = self.mark(group)
        if fault != OK:
            return fault
        fault = self.read_list(group, placements)
        if fault != OK:
            return fault
        self.at_placement = 0
        for away, parked in placements:
            self.arrange(group, away)
            self.add_group(group, 1)
            key = self.key(group)
            weight = 1
            for edge in group:
                self.at = edge
                if self.can_escape(edge, key, weight, parked, spare - parked if limited else 1):
                    return NOT_CLOSED
                weight *= self.vertex_count
            self.add_group(group, -1)
            self.at_placement += 1
        return OK

    def search(self, group: Group, placements: Placements, max_moves: int) -> int:
        moving = self.pin_stayers()
        return self.closed(group, placements, max_moves - moving, max_moves >= 0)

    def too_few_moves(
        self,
        needed: int,
        deadlocks: tuple[Group, ...],
        searches: tuple[tuple[int, Group, Placements], ...],
        max_moves: int,
    ) -> int:
        """Each search says how often its group must park, and lists what fewer parkings reach."""
        moves = self.pin_stayers()
        for parkings, _group, _placements in searches:
            moves += parkings
        if needed != moves + len(deadlocks):
            return MISCOUNTED
        if not 0 <= max_moves < needed:
            return WITHIN_LIMIT
        for group in deadlocks:
            fault = self.direct_deadlock(group)
            if fault != OK:
                return fault
        for parkings, group, placements in searches:
            fault = self.closed(group, placements, parkings - 1, True)
            if fault != OK:
                return fault
        return OK
