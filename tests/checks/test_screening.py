"""The quick look never clears a record that has a finding."""

from hypothesis import given, settings
from hypothesis import strategies as st

from refer_engine.checks.records import record_findings
from refer_engine.checks.screening import chief_fields, chief_fields_if_sound
from refer_engine.database.records import Database
from refer_engine.text.source import Source

SOUND = ["%A Al Bo", "%T Tides", "%D May 1990"]
MORE = [
    "%A Cy Do", "%A Do, Cy", "%A Cy Do and Ed Fo", "%A Cy Do\t&\tEd Fo", "%A Author", "%K tides",
    "%T Title  of tides",
    "%D Year", "%D 19900", "%V 1", "%V 1%N 2", "%E Do, Cy", "# note", "&B Papers", "%J Tides", "%T",
    "%L tides ", "%L Bo90", "%K a\tb", "%K a,b",
]  # fmt: skip
LINES = st.lists(st.sampled_from(MORE), max_size=3)


def test_a_usual_record_is_cleared():
    assert chief_fields_if_sound("\n".join(["%A Cy Do", *SOUND, "%K tides"])) == ("Tides", 2, ["tides"])


@settings(max_examples=1000)
@given(st.sets(st.sampled_from(SOUND), max_size=1), LINES, LINES)
def test_what_is_cleared_has_no_finding_and_the_same_chief_fields(left_out, before, after):
    lines = [*before, *(line for line in SOUND if line not in left_out), *after]
    (record,) = Database(Source("refs", "\n".join(lines)))
    if chief := chief_fields_if_sound(record.text):
        assert record_findings(record) == []
        assert chief == chief_fields(record.fields)
