"""A plan's moves in rounds that may each run together: the same number of moves, in few rounds."""
