"""Findings about documents and databases, and their fixes, as plain data."""
