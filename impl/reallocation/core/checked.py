"""Another name for `reallocation_core.checked`."""

import sys

from reallocation_core.checked import *  # noqa: F403

sys.modules[__name__] = sys.modules["reallocation_core.checked"]
