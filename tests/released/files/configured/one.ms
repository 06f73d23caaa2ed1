One
.[
dunlin
.]
