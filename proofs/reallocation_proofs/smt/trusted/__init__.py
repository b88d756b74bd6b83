"""The heart of the SMT proof. A mistake here could pass a wrong kernel.

Read in this order:

1. `theorem_2` and `theorem_1`: the statements, about the kernel and about every plan.
2. `transitions`: the induction over a run. `guard` makes sure that the kernel's text fits it,
   and `reading` that the guard sees the true text.
3. `executor`, `words` and `networks`: how running Python yields formulas.
4. `inference`, `solvers` and `verdict`: from formulas to "it holds".

Nothing here imports the invariant, the ghost state or a lemma. They are handed in, and work on
copies, so they can change neither what is stated nor what is assumed.
"""
