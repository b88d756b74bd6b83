"""Other names for modules of `reallocation_core`, which programs may import.

Each file's `import *` is for type checkers. At run time the name stands for the very same module.
"""
