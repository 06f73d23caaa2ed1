"""Build files that would take for ever, or all memory, if they were followed to the end."""

import json

import pytest

from faults import limited
from samples import REFS, cite
from support import write_files

RECIPE = "\nall:\n\trefer -p refs $(A) p.ms\n"
DOUBLING = "".join(f"V{n + 1} = $(V{n}) $(V{n})\n" for n in range(45))
RUNAWAY = {
    "doubling": ("Makefile", "V0 = x\n" + DOUBLING + "A = $(V45)" + RECIPE),
    "doubling at once": ("Makefile", "A := x\n" + "A := $(A)$(A)\n" * 60 + RECIPE),
    "subst": ("Makefile", "A := aaaa\n" + "A := $(subst a,$(A),$(A))\n" * 9 + RECIPE),
    "foreach": (
        "Makefile",
        "L = 1 2 3 4 5 6 7 8 9\nA = " + "$(foreach x,$(L)," * 12 + "a" + ")" * 12 + RECIPE,
    ),
    "nested": ("Makefile", "A = " + "$(strip " * 20_000 + ")" * 20_000 + RECIPE),
    "unclosed": ("Makefile", "A = " + "$(" * 200_000 + RECIPE),
    "includes itself": ("Makefile", "include Makefile Makefile\n" + RECIPE),
    "eval": ("Makefile", "A = $(eval $(value A))$(eval X := $$(A) $$(A))\n$(A)" + RECIPE),
    "conditionals": ("Makefile", "ifeq ($(shell x),y)\nA += -e\nelse\nA := $(A) -S\nendif\n" * 3000 + RECIPE),
    "deep conditionals": ("Makefile", "ifeq ($(shell x),y)\nA += -e\n" * 20_000 + RECIPE),
    "patterns": (
        "Makefile",
        "".join(f"%: %.{n}\n\trefer $<\n%.{n}: %\n\trefer $<\n" for n in range(300)) + RECIPE,
    ),
    "rules": ("Makefile", "".join(f"t{n}: t{n + 1} p.ms\n\trefer $^ > $@\n" for n in range(30_000))),
    "spaces": ("Makefile", "export" + " " * 300_000 + "x\n.if" + " " * 300_000 + "x\n.endif" + RECIPE),
    "wildcards": ("Makefile", "A = $(wildcard " + "./*/../" * 30 + "*)" + RECIPE),
    "loops": ("build.sh", "for a in {1..99}; do " * 8 + "refer p.ms; " + "done; " * 8),
    "while": ("build.sh", "while x; do " * 30 + "A=$A$A.; refer $A p.ms; " + "done; " * 30),
    "variables": ("build.sh", "A=x\n" + 'A="$A $A"\n' * 60 + "refer $A p.ms\n"),
    "braces": ("build.sh", "refer p.ms " + "{a,b}" * 40),
    "calls itself": ("build.sh", "sh build.sh; . ./build.sh; refer p.ms\n"),
    "files": ("build.sh", "cat p.ms > a\n" + "cat a a > b; cat b b > a\n" * 40 + "refer a\n"),
    "brackets": ("build.sh", "(" * 50_000 + "$(" * 50_000 + "refer p.ms"),
    "mk": ("mkfile", "A=x\n" + "A=$A $A\n" * 60 + "all:\n\trefer $A p.ms\n"),
}


@pytest.mark.parametrize("name", RUNAWAY)
def test_reading_stops_and_reports_no_error(name):
    file, text = RUNAWAY[name]
    write_files({"p.ms": cite("lesk"), "refs": REFS, file: text, "a/x": "", "b/x": ""})
    done = limited("refer-ls", "check", "--format", "json", "p.ms", AS=2**29, CPU=20)
    assert done.returncode == 0
    assert {each["code"] for each in json.loads(done.stdout)} <= {"unknown-build", "unnamed-database"}
