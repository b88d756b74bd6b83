"""The algorithm of the paper, on integer arrays: the kernel, and the checks that wrap it."""
