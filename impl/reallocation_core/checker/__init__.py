"""Judges anyone's answer. `proved` is the checker that Coq proves, and `api` is the way to call it.

Code here would run before `proved` does, and could replace it. So the provers refuse any.
"""
