"""The quick look never clears a record that has a finding."""

from hypothesis import given, settings
from hypothesis import strategies as st

from refer_engine.checks.records import record_findings
from refer_engine.checks.screening import as_sound
from refer_engine.database.records import Database
from refer_engine.text.source import Source

SOUND = ["%A Al Bo", "%T Tides", "%D May 1990"]
MORE = [
    "%A Cy Do", "%A Do, Cy", "%A Cy Do and Ed Fo", "%A Cy Do\t&\tEd Fo", "%A Author", "%K tides",
    "%T Title  of tides",
    "%D Year", "%D 19900", "%V 1", "%V 1%N 2", "%E Do, Cy", "# note", "&B Papers", "%J Tides", "%T",
]  # fmt: skip


def test_a_usual_record_is_cleared():
    assert as_sound("\n".join([*SOUND, "%A Cy Do", "%K tides"])) == ("Tides", 2, True)


@settings(max_examples=500)
@given(st.sets(st.sampled_from(SOUND), max_size=1), st.lists(st.sampled_from(MORE), max_size=3))
def test_what_is_cleared_has_no_finding(left_out, more):
    (record,) = Database(
        Source("refs", "\n".join([*(line for line in SOUND if line not in left_out), *more]))
    )
    assert as_sound(record.text) is None or record_findings(record) == []
