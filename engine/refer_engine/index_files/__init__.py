"""The index files of GNU's indxbib and of Lesk's inv. No search of ours relies on them."""
