Part.
.[
wrack
.]
