"""troff as a language: its lines, macro packages, names, headings and pairs."""
