"""refer-ls from this checkout, for the Windows Python, which takes no PYTHONPATH."""

import sys
from pathlib import Path

root = Path(__file__).parents[2]
sys.path[:0] = [str(root), str(root / "engine"), str(root / ".tools/windows/packages")]

from refer_ls.main import main  # noqa: E402

main()
