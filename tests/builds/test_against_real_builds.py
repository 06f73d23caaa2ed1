"""Our reading of a build is what really runs, or is unknown. It is never different."""

import os
import shutil
import subprocess
from pathlib import Path
from random import Random

import pytest

from random_builds import random_makefile, random_script
from refer_engine.builds.build_files import MakeBuild, ScriptBuild
from refer_engine.builds.disk import Disk
from refer_engine.builds.flow import MakeCall
from refer_engine.builds.values import Text, spaced
from refer_engine.text.files import Files
from support import need, write_files

SEEDS = int(os.environ.get("BUILD_SEEDS", "150"))
RECORDER = '#!/bin/sh\nprintf "%s\\n" "$REFER" "$@"\n'


@pytest.fixture(autouse=True)
def project(monkeypatch):
    write_files({"bin/refer": RECORDER} | dict.fromkeys(["paper.ms", "other.ms", "a.ref", "lib/c.ref"], ""))
    Path("bin/refer").chmod(0o755)
    monkeypatch.setenv("PATH", os.path.abspath("bin") + os.pathsep + os.environ["PATH"])
    monkeypatch.setenv("FROM_ENVIRONMENT", "env.ref")
    for name in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS"):
        monkeypatch.delenv(name, raising=False)


def our_calls(name):
    files, folder = Files(), os.getcwd()
    source, disk = files.read(os.path.abspath(name)), Disk(files, folder)
    if name.endswith(".sh"):
        build = ScriptBuild(source, folder, disk)
    else:
        build = MakeBuild(source, MakeCall(folder, None, (), ()), disk)
    return [each.call for each in build.calls_for(os.path.abspath("paper.ms"))]


def really_run(*command):
    """REFER, and the databases given with -p."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, done.stderr
    default, *arguments, document = done.stdout.removesuffix("\n").split("\n")
    assert document == "paper.ms"
    return default, " ".join(each.removeprefix("-p") for each in arguments if each != "-p")


def compare(calls, default, databases):
    """It is "equal" if we know the one call, "unknown" if the real call is among those that we allow."""
    for call in calls:
        ours = call.environment.get("REFER", Text())
        named = spaced(option.value for option in call.options)
        if ours.may_be(default) and (call.doubts or named.may_be(databases)):
            is_exact = len(calls) == 1 and not (call.doubts or ours.unknowns or named.unknowns)
            return "equal" if is_exact else "unknown"
        # An unknown word in place of a file may be options as well.
        if any(each.path.unknowns for each in call.input.passages):
            return "unknown"
    return "different"


@pytest.mark.parametrize(
    ("generate", "name", "program", "arguments"),
    [(random_makefile, "Makefile", "make", ["-s"]), (random_script, "build.sh", "bash", ["build.sh"])],
)
def test_random_builds(generate, name, program, arguments):
    program, verdicts = need(program, program), []
    for seed in range(SEEDS):
        random = Random(seed)
        text = generate(random)
        write_files({name: text, "flag": random.choice(["on\n", ""])})
        calls, real = our_calls(name), really_run(program, *arguments)
        verdicts.append(compare(calls, *real))
        assert verdicts[-1] != "different", f"seed {seed}\n{text}\n{real}\n{calls}"
    assert verdicts.count("equal") > SEEDS // 2
    assert "unknown" in verdicts


@pytest.mark.parametrize(
    "makefile",
    [
        "B = a.ref\n.if defined(X) || !empty(B:M*.bib)\nB = no\n"
        ".elif ${B} == a.ref && exists(a.ref)\nB += b\n.endif\n"
        "all: paper.ms\n\t@refer ${B:%=-p%} ${.ALLSRC}\n",
        ".for f in paper.ms other.ms\n${f:R}.ps: $f\n\t@refer -p ${f:R}.ref -p ${.TARGET:E} $>\n.endfor\n",
        'B != echo lib/c.ref\n.include "inc.mk"\nall:\n\t@refer -p ${B:H}/${B:T} -p $C paper.ms\n',
        ".ifndef B\nB = a.ref no\n.else\nB = no\n.endif\n.SUFFIXES: .ms .ps\nall: paper.ps\n"
        ".ms.ps:\n\t@refer -p ${B:Nno} -p ${.PREFIX}.ref ${.IMPSRC}\n",
    ],
)
def test_bsd_make(makefile):
    write_files({"Makefile": makefile, "inc.mk": "C ?= c\n"})
    assert compare(our_calls("Makefile"), *really_run(need("bmake", "bmake"))) == "equal"


@pytest.mark.parametrize(
    "mkfile",
    [
        "B=a.ref\nall:QV: paper.ms\n\trefer -p $B $prereq\n",
        "<inc.mk\nS=paper.ms\nall:V: ${S:%.ms=%.ps}\n\n"
        "%.ps:Q: %.ms\n\tb=$stem.ref\n\trefer -p $b -p $C $stem.ms\n",
    ],
)
def test_mk(mkfile):
    mk = shutil.which("mk", path="/usr/lib/plan9/bin") or need("mk", "9base")
    write_files({"mkfile": mkfile, "inc.mk": "C=c\n"})
    assert compare(our_calls("mkfile"), *really_run(mk)) == "equal"
