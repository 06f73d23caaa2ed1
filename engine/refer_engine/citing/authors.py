"""What `@` gives: the authors, shortened as far as the rest of the list allows."""

from collections.abc import Sequence
from itertools import groupby

from refer_engine.citing.sorting import BETWEEN_FIELDS, BETWEEN_NAME_PARTS, BETWEEN_OCCURRENCES, Values
from refer_engine.database.names import split_name
from refer_engine.document.settings import Settings


class Shortening:
    """The positions at which a surname is enough, and the last position that must be named."""

    __slots__ = ("last_needed", "surname_suffices")

    def __init__(self) -> None:
        self.surname_suffices: set[int] = set()
        self.last_needed = -1


def join_names(names: Sequence[str], settings: Settings) -> str:
    two, several, last_two = settings.join_authors
    return two.join(names) if len(names) <= 2 else several.join(names[:-1]) + last_two + names[-1]


def authors_text(values: Values, shortening: Shortening, settings: Settings) -> str:
    names = list(values.get("A") or values.get("Q", ()))
    if "A" in values:
        names = [
            split_name(n).surname if i in shortening.surname_suffices else n for i, n in enumerate(names)
        ]
    et_al, least_dropped, least_authors = settings.et_al
    kept = shortening.last_needed + 1
    if kept and et_al and len(names) - kept >= least_dropped and len(names) >= least_authors:
        _two, several, _last_two = settings.join_authors
        return several.join(names[:kept]) + et_al
    return join_names(names, settings)


def shorten(sort_keys: Sequence[str], counts: Sequence[int]) -> list[Shortening]:
    """For a list sorted by all its authors, given each reference's key and number of authors.

    References that agree in their first `depth` authors are neighbours, so the list is a tree,
    and each group is divided by its next author.
    """
    authors = [
        key.split(BETWEEN_FIELDS)[0].split(BETWEEN_OCCURRENCES)[:count]
        for key, count in zip(sort_keys, counts, strict=True)
    ]
    result = [Shortening() for _ in authors]

    def need(members: Sequence[int], position: int) -> None:
        for member in members:
            result[member].last_needed = max(result[member].last_needed, position)

    groups = [(list(range(len(authors))), 0)]
    while groups:
        group, depth = groups.pop()
        longer = [member for member in group if len(authors[member]) > depth]
        if longer and len(longer) < len(group):
            need(group, depth - 1)
        names = {member: authors[member][depth] for member in longer}
        if len(set(names.values())) > 1:
            need(longer, depth)
        surnames = {member: name.split(BETWEEN_NAME_PARTS)[0] for member, name in names.items()}
        for _, family in groupby(longer, surnames.get):
            people = [list(person) for _, person in groupby(family, names.get)]
            groups += [(person, depth + 1) for person in people]
            if len(people) == 1:
                for member in people[0]:
                    result[member].surname_suffices.add(depth)
    return result
