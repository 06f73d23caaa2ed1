"""Why a style cannot be applied."""

from refer_engine.text.source import InputError

INSTALL = "pip install 'refer-ls[styles]'"


class StyleError(InputError):
    """The style is unknown or broken."""


class NotInstalledError(StyleError):
    """pandoc or the collection of styles is missing here, so the style itself may be sound."""
