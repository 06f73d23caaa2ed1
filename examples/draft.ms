.R1
database references.ref
accumulate
.R2
.PP
Equations came first,
.[
kernighan typsetting
.]
then structured programs,
.[
wirth 1971
.]
long after the limits of both were known.
.[
godel
.]
