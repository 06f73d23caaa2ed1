"""Citations and lists in a style of the Citation Style Language (CSL), formatted by pandoc."""
