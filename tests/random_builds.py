"""Makefiles and scripts made at random. Each runs refer once on paper.ms, with options that depend on it all.

`$(shell cat flag)` and its kin are what a reader cannot know: the file `flag` holds "on" or nothing.
"""

NAMES = ["A", "B", "C", "D"]
WORDS = ["a.ref", "b.ref", "lib/c.ref", "d.bib", "on", "lib/e"]


def make_value(random, below, depth=2):
    """Text that refers only to the variables before `below`, so that none refers to itself."""

    def inner():
        return make_value(random, below, depth - 1)

    def name():
        return random.choice([*NAMES[:below], "UNSET", "FROM_ENVIRONMENT"])

    plain = [
        lambda: random.choice(WORDS),
        lambda: " ".join(random.sample(WORDS, 2)),
        lambda: f"$({name()})",
        lambda: f"${{{name()}}}",
        lambda: f"$({name()}:.ref=.db)",
        lambda: f"$({name()}:lib/%=%)",
        lambda: random.choice(["$(shell cat flag)", "$(shell echo a.ref)", "$(wildcard *.ref lib/*)", ""]),
    ]
    nested = [
        lambda: f"{inner()} {inner()}",
        lambda: f"$({random.choice(['sort', 'notdir', 'dir', 'basename', 'suffix', 'strip'])} {inner()})",
        lambda: f"$({random.choice(['firstword', 'lastword', 'words', 'word 2,'])} {inner()})",
        lambda: f"$({random.choice(['filter', 'filter-out'])} %.ref on,{inner()})",
        lambda: (
            f"$({random.choice(['addprefix x/', 'addsuffix .x', 'subst .,_', 'findstring on'])},{inner()})"
        ),
        lambda: f"$(patsubst %.ref,x/%.r,{inner()})",
        lambda: f"$(if {inner()},{inner()},{inner()})",
        lambda: f"$({random.choice(['or', 'and'])} {inner()},{inner()})",
        lambda: f"$(foreach w,{inner()},$(w).f)",
        lambda: f"$(call swap,{inner()},{inner()})",
        lambda: f"$(join {inner()},{inner()})",
    ]
    return random.choice(plain + nested if depth else plain)()


def make_statements(random, count, depth=2):
    lines = []
    for _ in range(count):
        number = random.randrange(len(NAMES))
        name, value = NAMES[number], make_value(random, number)
        kind = random.random()
        if kind < 0.25 and depth:
            tests = [
                f"ifdef {name}",
                f"ifndef {name}",
                f"ifeq ($({name}),on)",
                f'ifneq "$(strip {value})" ""',
            ]
            tests.append("ifeq ($(shell cat flag),on)")
            lines += [random.choice(tests), *make_statements(random, 2, depth - 1)]
            for otherwise in random.choice([[], ["else"], [f"else {random.choice(tests)}", "else"]]):
                lines += [otherwise, *make_statements(random, 1, depth - 1)]
            lines.append("endif")
        elif kind < 0.35:
            target = random.choice(["paper.ps", "%.ps", "all", "other.ps"])
            lines.append(f"{target}: {name} {random.choice(['=', '+='])} {value}")
        elif kind < 0.4:
            lines += [f"define {name}", value, "endef"]
        elif kind < 0.45:
            lines.append(random.choice([f"export {name}", f"undefine {name}", f"$(eval {name} += on)"]))
        else:
            modifier = random.choice(["", "", "", "", "override ", "export "])
            operator = random.choice(["=", ":=", "?=", "+="])
            lines.append(f"{modifier}{name} {operator} {value}{random.choice(['', '', ' # why'])}")
    return lines


def random_makefile(random):
    rule = random.choice(
        ["paper.ps: paper.ms", "%.ps: %.ms", "paper.ps other.ps: %.ps: %.ms", ".SUFFIXES: .ms .ps\n.ms.ps:"]
    )
    databases = random.choice(["$(addprefix -p ,$({}))", "$({}:%=-p%)"]).format(random.choice(NAMES))
    last = random.choice(["x$*.ref", "$(@:.ps=.ref)", "$(<D)/$(<F).ref", "x$(firstword $(D))"])
    return "\n".join(
        [
            "all: paper.ps",
            "swap = $(2) $(1)",
            *make_statements(random, random.randint(2, 8)),
            random.choice(["", "export REFER = $(firstword $(C))"]),
            rule,
            f"\t@refer {databases} -p {last} $<",
            "",
        ]
    )


def shell_word(random):
    name = random.choice(NAMES)
    return random.choice(
        [
            *WORDS,
            '""',
            '"a.ref b.ref"',
            f"${name}",
            f'"${name}"',
            f"x/${{{name}}}.r",
            f"${{{name}%.ref}}",
            f"${{{name}##*/}}",
            f"${{{name}:-b.ref}}",
            f"${{{name}:+on}}",
            f'"${name} on"',
            "$(cat flag)",
            f'`basename "x${name}" .ref`',
            f'"$(dirname "x${name}")"',
            "'lib/*'",
        ]
    )


def shell_statements(random, count, depth=2):
    def body():
        return "\n".join(shell_statements(random, random.randint(1, 2), depth - 1))

    def test():
        word = shell_word(random).replace('"', "")
        return random.choice([f'[ -n "{word}" ]', f'test "{word}" = on', "grep -q on flag", "! false"])

    def assignment():
        return f"{random.choice(NAMES)}={shell_word(random)}"

    nested = [
        lambda: f"if {test()}; then {body()}\nfi",
        lambda: f"if {test()}\nthen {body()}\nelif {test()}; then {body()}\nelse {body()}\nfi",
        lambda: f"{test()} && {assignment()} || {assignment()}",
        lambda: f"case {shell_word(random)} in\non|*.bib) {body()}\n;;\n(a*) {assignment()};; esac",
        lambda: (
            f"for {random.choice(NAMES)} in {shell_word(random)} on; do {body()}\n{test()} && break\ndone"
        ),
        lambda: f"( {body()}\n)",
        lambda: (
            f"f{depth}() {{ local A={shell_word(random)}\n{body()}\n"
            f"{test()} && return\n{assignment()}; }}; f{depth}"
        ),
        lambda: f"cat <<E >/dev/null\n{assignment()}\nE",
    ]
    return [
        random.choice(nested)() if depth and random.random() < 0.4 else assignment() for _ in range(count)
    ]


def random_script(random):
    lines = ["A=a.ref B= C=on D=lib/e", *shell_statements(random, random.randint(2, 6))]
    last = f'REFER="${random.choice(NAMES)}" refer -p "x${random.choice(NAMES)}" -p "y$D" paper.ms'
    return "\n".join([*lines, last, ""])
