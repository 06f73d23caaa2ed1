"""A refer database may have any name, but some names say that a file is one."""

# Every editor's plug-in knows this ending.
NEW_DATABASE_NAME = "references.ref"


def has_refer_name(path: str) -> bool:
    return path.lower().endswith((".ref", ".refer"))
