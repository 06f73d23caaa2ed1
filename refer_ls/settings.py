"""The editor's settings: those of refer.toml, and two about diagnostics."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from refer_engine.document.origins import Origin, OriginKind
from refer_engine.project.config import KEYS, Config, validated

SECTION = "refer-ls"
# Groups of settings that belong to an editor's plug-in.
_NOT_OURS = ("client", "server", "trace")


@dataclass(frozen=True)
class EditorSettings:
    config: Config = field(default_factory=Config)
    checks_while_typing: bool = True
    dims_uncited: bool = False
    problems: tuple[str, ...] = ()


def are_ours(settings: object) -> bool:
    """Some editors push the settings of all their servers to each."""
    return isinstance(settings, Mapping) and not settings.keys().isdisjoint(
        [SECTION, *KEYS, "diagnostics", "dimUncited"]
    )


def section_of(settings: object) -> dict[str, object]:
    """Ours, whether or not they come under the section's name. Editors send null or nothing for unset."""
    if not isinstance(settings, Mapping):
        return {}
    if SECTION in settings:
        return section_of(settings[SECTION])
    return {
        key: value for key, value in settings.items() if value not in (None, "", {}) and key not in _NOT_OURS
    }


def read_settings(values: dict[str, object]) -> EditorSettings:
    rest = dict(values)
    when, dims = rest.pop("diagnostics", "change"), rest.pop("dimUncited", False)
    config = validated(rest, Config(origin=Origin(OriginKind.EDITOR)))
    problems = [message for _, message in config.problems]
    if when not in ("change", "save"):
        problems.append('diagnostics must be "change" or "save"')
    if dims not in (True, False):
        problems.append("dimUncited must be true or false")
    return EditorSettings(config, when != "save", dims == True, tuple(problems))  # noqa: E712 (Vim sends 1)
