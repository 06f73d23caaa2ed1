"""Searching, numbering, sorting and labelling: the Resolution."""
