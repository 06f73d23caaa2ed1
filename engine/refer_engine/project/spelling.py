"""How a query may be spelled for a build."""

from refer_engine.project.discovery import Build
from refer_engine.search.spelling import Spelling


def spelling_for(build: Build) -> Spelling:
    """If nothing shows whether preconv runs first, plain GNU refer decides."""
    if not build.portable:
        return Spelling.ANY
    if not build.dialect.rules.syntax.extensions:
        return Spelling.ASCII
    return Spelling.PRECONV if build.has_preconv else Spelling.BYTES
