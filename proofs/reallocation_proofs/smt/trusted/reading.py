"""Reads the kernel in a fresh process, which has not imported it, and puts it to the guard there.

The prover's own process has imported the kernel, which might then have changed how files are read
or judged. But a kernel that passes the guard does nothing on import, except to define its names.
"""

import subprocess
import sys
from importlib.util import decode_source

from ...installed import CENTRE, code_that_runs_first, location
from .executor import UnmodelledError
from .guard import require_modelled


def guarded_kernel() -> bytes:
    """The bytes of the installed kernel. Raises `UnmodelledError` if they are refused."""
    ran = subprocess.run([sys.executable, "-P", "-m", __name__], capture_output=True, check=False)
    if ran.returncode != 0:
        raise UnmodelledError(ran.stderr.decode(errors="replace").strip())
    return ran.stdout


if __name__ == "__main__":
    source = location(f"{CENTRE}/kernel.py").read_bytes()
    try:
        require_modelled(decode_source(source))
    except UnmodelledError as error:
        sys.exit(str(error))
    sys.stdout.buffer.write(source)
    sys.exit(code_that_runs_first())
