"""What a `proved` claim rests on: the executor, the rules of inference and the statements.

A mistake here could pass a wrong kernel. A mistake in a lemma, the invariant or the ghost state
can only fail a right one.
"""
