"""A progress bar for work that turns out to be long, on a terminal only."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

_PATIENCE_SECONDS = 0.4
_STEP_SECONDS = 0.1


@contextmanager
def progress(description: str, total: int) -> Iterator[Callable[[int], None] | None]:
    """Gives the function to tell how much of `total` is done, or None if nobody is watching."""
    if not sys.stderr.isatty():
        yield None
        return
    with ExitStack() as stack:
        due = time.monotonic() + _PATIENCE_SECONDS
        show: Callable[[int], None] | None = None

        def advance(done: int) -> None:
            nonlocal due, show
            if time.monotonic() >= due:
                show = show or _bar(stack, description, total)
                show(done)
                due = time.monotonic() + _STEP_SECONDS

        yield advance


def _bar(stack: ExitStack, description: str, total: int) -> Callable[[int], None]:
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False)
    task = stack.enter_context(bar).add_task(escape(description), total=total)
    return lambda done: bar.update(task, completed=done, refresh=True)
