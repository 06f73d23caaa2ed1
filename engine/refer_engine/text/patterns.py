"""Regular expressions that cost nothing until they are used."""

import re
from typing import cast


class _LatePattern:
    def __init__(self, pattern: str, flags: int) -> None:
        self._arguments = pattern, flags

    def __getattr__(self, name: str) -> object:
        """Called once for each name: after that, the compiled pattern's own method is found."""
        value = getattr(re.compile(*self._arguments), name)
        setattr(self, name, value)
        return value


def late_pattern(pattern: str, flags: int = 0) -> re.Pattern[str]:
    """Like `re.compile`, for a constant in a module that `refer` imports: a run uses few of them.

    It has a pattern's methods, but cannot be given to the functions of `re`.
    """
    return cast("re.Pattern[str]", _LatePattern(pattern, flags))
