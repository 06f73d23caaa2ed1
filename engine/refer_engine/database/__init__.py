"""Databases and their records, names and dates."""
