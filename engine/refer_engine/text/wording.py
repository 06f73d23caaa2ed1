"""Small pieces of English that messages share."""


def plural(noun: str, count: int) -> str:
    if count == 1:
        return noun
    return noun + "es" if noun.endswith("x") else noun + "s"


def counted(count: int, noun: str) -> str:
    """Such as `1 record` and `2 records`."""
    return f"{count} {plural(noun, count)}"
