"""The checks that need the package `reallocation`: of its planner, and of its judge of traces."""
