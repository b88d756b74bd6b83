"""Finds plans. It takes numbers and gives numbers, and nothing in it is trusted.

`solution.solve` is the way in. `reduction` keeps what matters of a cluster, and `decision` picks
the method: the paper's path in `linear`, or else `search`. `evidence` makes what a search found
checkable, and `rounds` lets moves run together. Where there is no plan, `remedies` finds what would
help, and `partial` what can be done anyway.
"""
