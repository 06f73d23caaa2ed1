"""A synthetic database, refs.ref, and a paper that cites it, paper.ms.

Words and names follow a Zipf law, as in real bibliographies, so a few words match a large share of the
records. Every citation is an author's surname, two title words and the year.
"""

import itertools
import random

ONSETS = "b br c ch cl d dr f fl g gr h j k l m n p pr qu r s sh st t th tr v w z".split()  # noqa: SIM905
VOWELS = ["a", "e", "i", "o", "u", "ai", "ea", "io", "ou"]
CODAS = ["", "", "", "n", "r", "s", "l", "m", "t", "ck", "ng"]
GLUE = ["of", "the", "in", "for", "and", "on", "with", "a"]
MONTHS = ["January", "March", "May", "July", "September", "November"]


class Zipf:
    def __init__(self, rng, size, syllables, flatten):
        words = {}
        while len(words) < size:
            parts = (
                rng.choice(ONSETS) + rng.choice(VOWELS) + rng.choice(CODAS)
                for _ in range(rng.choice(syllables))
            )
            words["".join(parts)] = None
        self.rng, self.words = rng, list(words)
        self.weights = list(itertools.accumulate(1 / (i + flatten) for i in range(size)))

    def take(self, count):
        return self.rng.choices(self.words, cum_weights=self.weights, k=count)


def sometimes(rng, text, chance):
    return text if rng.random() < chance else ""


def write(folder, records, citations, seed=1):
    rng = random.Random(seed)
    words = Zipf(rng, 2000 + records // 3, (2, 2, 3), 5)
    surnames = Zipf(rng, 500 + records // 3, (2, 2, 3), 40)
    given = Zipf(rng, 2000, (1, 2), 10)
    journals = ["Journal of " + " ".join(words.take(2)).title() for _ in range(400)]
    entries, queries = [], []
    for _ in range(records):
        authors = surnames.take(rng.choice((1, 1, 2, 2, 3, 4)))
        title = words.take(rng.randint(4, 8))
        year = rng.randint(1950, 2026)
        shown = [word.title() + sometimes(rng, " " + rng.choice(GLUE), 0.3) for word in title[:-1]]
        lines = [f"%A {given.take(1)[0].title()} {rng.choice('ABCDEFG')}. {a.title()}" for a in authors]
        lines.append("%T " + " ".join([*shown, title[-1].title()]))
        if rng.random() < 0.7:
            lines += ["%J " + rng.choice(journals), f"%V {rng.randint(1, 80)}", f"%N {rng.randint(1, 12)}"]
            page = rng.randint(1, 900)
            lines.append(f"%P {page}-{page + rng.randint(1, 40)}")
        else:
            lines += ["%I " + words.take(1)[0].title() + " Press", "%C " + words.take(1)[0].title()]
        month = sometimes(rng, rng.choice(MONTHS) + " ", 0.4)
        lines.append(f"%D {month}{year}")
        if rng.random() < 0.3:
            lines.append("%K " + " ".join(words.take(3)))
        entries.append("\n".join(lines) + "\n")
        queries.append(f"{authors[0]} {title[0]} {title[-1]} {year}")
    text = [".R1", "database refs.ref", "accumulate", "sort A+D", ".R2", ".PP"]
    for _ in range(citations):
        text += [" ".join(words.take(10)) for _ in range(8)]
        text += [".[", rng.choice(queries), ".]"]
    text += [".[", "$LIST$", ".]"]
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "refs.ref").write_text("\n".join(entries))
    (folder / "paper.ms").write_text("\n".join(text) + "\n")
