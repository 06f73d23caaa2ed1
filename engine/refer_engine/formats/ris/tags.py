"""The tags of RIS, as rispy is told them."""

from string import ascii_uppercase, digits

# rispy's own names and lists would hide repeated and unknown tags, so every tag is a list under its name.
TAGS = {a + b: a + b for a in ascii_uppercase for b in ascii_uppercase + digits}
LISTS = TAGS.keys() - {"TY"}
