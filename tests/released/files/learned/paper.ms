Text.
.[
quill
.]
