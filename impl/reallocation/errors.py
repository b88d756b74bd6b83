"""What can be raised. An infeasible instance is an answer, never an exception."""

from reallocation_core.errors import ContractError

__all__ = ["ContractError", "InputError", "MissingExtraError"]


class InputError(ValueError):
    """The input is bad. Each of `problems` names one cause and its place."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class MissingExtraError(ImportError):
    """A feature needs libraries that are not installed."""

    def __init__(self, feature: str, extra: str) -> None:
        super().__init__(feature, extra)

    def __str__(self) -> str:
        from .installation import how_to_add

        feature, extra = self.args
        return f"{feature} needs the extra '{extra}'. {how_to_add(extra)}"
