"""OR-Tools is an extra, and slow to import, so it is loaded only when a search needs it."""

from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

from ....errors import MissingExtraError
from ..job import Job


def has_or_tools(job: Job) -> bool:
    """Return whether OR-Tools loads. If not, record why in the job."""
    # On another thread, which Ctrl-C does not reach: a native module that is interrupted while it
    # loads reports an ImportError, and may not load again.
    with ThreadPoolExecutor(1) as pool:
        error = pool.submit(import_module, ".cp_sat", __package__).exception()
    if isinstance(error, ModuleNotFoundError):
        job.obstacles.add(str(MissingExtraError("a larger search", "search")))
    elif isinstance(error, ImportError):
        job.obstacles.add(f"OR-Tools is installed but does not load ({error})")
    elif error is not None:
        raise error
    return error is None
