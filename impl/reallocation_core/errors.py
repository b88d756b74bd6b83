"""What a broken contract raises."""


class ContractError(Exception):
    """A fault of ours: the contract `name` broke at step number `step`, in `state`."""

    def __init__(self, name: str, step: int, state: str) -> None:
        super().__init__(name, step, state)
        self.name, self.step, self.state = name, step, state

    def __str__(self) -> str:
        return f"contract broken: {self.name}, at step {self.step}\n{self.state}"
