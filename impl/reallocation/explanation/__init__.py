"""A run of the checked kernel, told step by step: as text, or as a page to step through."""

from .lesson import Explanation, explain

__all__ = ["Explanation", "explain"]
