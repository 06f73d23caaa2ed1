Two
.[
sandbanks
.]
and
.[
quill
.]
