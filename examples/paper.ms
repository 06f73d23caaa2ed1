.R1
database references.ref
accumulate
sort A+D
label "(A.n|Q)D.y%a*"
bracket-label " [" ] ", "
move-punctuation
.R2
.TL
Small Tools for Setting Type
.PP
The Unix system
.[
ritchie thompson unix
.]
was put to work on documents early.
Rather than grow, its formatter gained a family of small preprocessors,
one for equations
.[
eqn
.]
and one for references.
.[
Lesk78
.]
They outlived the machine they were written for.
.[
kernighan troff 1982
.]
.PP
Each was built a step at a time,
.[
wirth refinement
.]
in the years of Pascal,
.[
wirth pascal
.]
and between them they can set even the theorem that bounds them all.
.[
kurt principia 1931
.]
.[
$LIST$
.]
