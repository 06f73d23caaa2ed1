"""The command blocks that completion offers, through refer and groff."""

import pytest

from refer_engine.editing.manual import LABEL_STYLES
from samples import REFS, block
from support import comparable, gnu_dialect, need, run, write_files


@pytest.mark.parametrize("style", LABEL_STYLES, ids=lambda style: style.name)
def test_each_ready_made_block_typesets(style):
    gnu, groff = need("refer", "groff"), need("groff", "groff")
    text = ".PP\nShown.\n" + "".join(f".[\n{query}\n.]\n" for query in ("stepwise", "lesk", "pascal"))
    write_files({"refs": REFS, "p.ms": block("database refs", *style.commands) + text})
    assert run("refer-ls", "check", "--strict", "p.ms").returncode == 0
    output = run("refer", "--dialect", gnu_dialect(), "p.ms").stdout
    assert comparable(output) == comparable(run(gnu, "p.ms").stdout)
    page = " ".join(run(groff, "-ms", "-Tascii", "-P-cbou", stdin=output).stdout.decode().split())
    labels = {
        "numeric": "[1-3]",
        "author-date": "(Wirth 1971b; Lesk 1978; Wirth 1971a)",
        "alphabetic": "[Wir71a, Les78, Wir71b]",
    }
    assert page.startswith(f"Shown {labels[style.name]}. References")
    assert page.count("Niklaus") == 2
