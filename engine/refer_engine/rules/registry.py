"""All the rules. A `Rule` in one of these modules needs no other listing."""

from types import ModuleType

from refer_engine.rules import (
    builds,
    citations,
    commands,
    databases,
    files,
    records,
    structure,
    styles,
    typesetting,
)
from refer_engine.rules.rule import Rule


def _defined_in(module: ModuleType) -> list[Rule]:
    return [value for value in vars(module).values() if isinstance(value, Rule)]


GROUPS = {
    "Citations": _defined_in(citations),
    "Command blocks": _defined_in(commands),
    "Builds": _defined_in(builds),
    "Databases": _defined_in(databases),
    "Records": _defined_in(records),
    "Typesetting": _defined_in(typesetting),
    "Citation styles": _defined_in(styles),
    "troff text": _defined_in(structure),
    "Any file": _defined_in(files),
}
RULES = {rule.code: rule for group in GROUPS.values() for rule in group}
