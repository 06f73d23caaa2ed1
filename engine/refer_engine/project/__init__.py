"""Which databases, options and sibling files a document has."""
