"""Each dialect as one value: its options, key rule, style and writer."""
