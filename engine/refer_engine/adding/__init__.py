"""Adding works to a database, by DOI or from a file, for `refer-ls add` and the editor."""
