"""Can the checks fail? Break the kernel and the checker in every small way, and see."""
