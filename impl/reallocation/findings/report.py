"""What `check` found."""

from dataclasses import dataclass, field
from typing import Literal

from ..data.read_only import ReadOnly
from .understanding import ReadAs


@dataclass(frozen=True)
class Audit(ReadOnly):
    """The report of `check`. It is true only if the answer holds.

    A wrong plan has its first bad `step`, from 1, and that move's `round` if it has one.
    An overflow has its `warehouse`, and its `resource` if resources have names. `load` and
    `capacity` are set where they are whole numbers (of bytes, for units of bytes); `message` always
    has both, exactly. Two `items` that must be kept apart have the `warehouse` in which they meet.
    A wrong trace has the `contract` that it breaks. `shortest` is true if evidence for that held.
    """

    status: Literal["holds", "wrong", "unchecked"]
    message: str
    step: int | None = None
    warehouse: str | None = None
    load: int | None = None
    capacity: int | None = None
    round: int | None = field(default=None, kw_only=True)
    resource: str | None = field(default=None, kw_only=True)
    items: tuple[str, str] | None = field(default=None, kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True, compare=False)
    contract: str | None = field(default=None, kw_only=True, repr=False)
    shortest: bool | None = field(default=None, kw_only=True, repr=False, compare=False)
    read_as: ReadAs | None = field(default=None, kw_only=True, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.status == "holds"
