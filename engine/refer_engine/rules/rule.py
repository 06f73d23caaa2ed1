"""What a diagnostic code is made of."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

ERROR, WARNING, INFORMATION, HINT = "error", "warning", "information", "hint"


class Safety(StrEnum):
    """Who may apply a fix. Even a safe one is tried first, and counts as unsafe if it changes the page."""

    SAFE = "safe"  # check --fix
    UNSAFE = "unsafe"  # check --fix --unsafe-fixes
    MANUAL = "manual"  # a person, in the editor


class FixKind(NamedTuple):
    """`needs_databases` says that the fix rests on a search, so that it is unsafe if they are a guess."""

    description: str
    safety: Safety = Safety.MANUAL
    needs_databases: bool = False


class Reporter(StrEnum):
    """Where a finding is shown."""

    EVERYWHERE = "everywhere"
    EDITOR = "in the editor only"
    REFER = "from refer only"
    GROFF = "from groff"


class Rule(NamedTuple):
    """`code` is a stable interface. `example` is files by name, laid over those of `SAMPLE_PROJECT`.

    `needs_use` makes it a hint on a record that the documents using its database neither cite nor list.
    """

    code: str
    severity: str
    reason: str
    example: Mapping[str, str]
    fixes: tuple[FixKind, ...] = ()
    reporter: Reporter = Reporter.EVERYWHERE
    needs_use: bool = False

    def __hash__(self) -> int:
        return hash(self.code)


SAMPLE_PROJECT = {
    "refer.toml": 'databases = ["refs"]\n',
    "refs": (
        "%A Niklaus Wirth\n%T Stepwise Refinement\n%D 1971\n%K wirth71\n\n"
        "%A Niklaus Wirth\n%T Modula\n%D 1977\n%K wirth77\n\n"
        "%A Kurt Gödel\n%T Undecidable Propositions\n%D 1931\n"
    ),
}
