"""Bounds far above real use, which keep a wrong or runaway input from exhausting the machine."""

FILE_BYTES = 512 * 2**20
LINE_CHARACTERS = 4 * 2**20
LABEL_DEPTH = 100
LABEL_WIDTH = 10_000
INCLUDE_DEPTH = 64
INCLUDES = 10_000
