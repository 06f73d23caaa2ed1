"""Which files a database's name stands for."""

from refer_engine.database.records import Layout
from refer_engine.text.files import Files


def database_files(path: str, layout: Layout, files: Files) -> list[str]:
    return [path]
