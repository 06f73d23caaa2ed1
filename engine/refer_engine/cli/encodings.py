"""--encoding, which every command that reads documents or databases takes."""

import os
from collections.abc import Callable, Sequence
from functools import cache

from refer_engine.text.decoding import StatedEncodings
from refer_engine.text.source import InputError

ENCODING_HELP = "the encoding of files that are not UTF-8, such as latin2 or koi8-r"


def option_codec(name: str | None) -> str | None:
    """Raises InputError for a name that is not known."""
    if name is None:
        return None
    from refer_engine.text.encoding_names import codec_named

    if codec := codec_named(name):
        return codec
    raise InputError("--encoding", f"'{name}' is no encoding that is known here")


def stated_encodings(
    option: str | None, documents: Sequence[str] = (), *, reads_learned: bool = True
) -> StatedEncodings:
    """For a command whose --encoding names the codec `option`, and that was given `documents`."""

    # Most runs never need to load what looks into the project.
    @cache
    def project() -> Callable[[str], str | None]:
        from refer_engine.project.encodings import ProjectEncodings

        return ProjectEncodings(
            [*map(os.path.dirname, documents), "."], documents=documents, reads_learned=reads_learned
        ).of

    return StatedEncodings(option, lambda path: project()(path))
