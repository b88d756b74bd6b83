"""The paper, as code. This package imports only the spec, and works on plain integers.

`kernel` is the algorithm, and `contracts` says what each of its steps must do. `invariant` is the
reason why they hold, and `checked` runs the kernel under both. `checker` judges anyone's answer.
"""
