.LP
At \*[here], ³
.[
quill
.]
