"""Typesetting a book with the user's groff, and what groff says of it as findings."""
