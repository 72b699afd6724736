"""Where things are. Templates and example jobs are inside the package in a wheel, and beside it in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
_BUNDLED = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parent

TEMPLATES = _BUNDLED / "templates"
EXAMPLES = _BUNDLED / "fixtures"

CACHE = ".cache"  # under the output folder
