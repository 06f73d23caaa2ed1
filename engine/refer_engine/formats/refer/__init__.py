"""Items as refer records, which hold all of one and print well under any macro package."""
