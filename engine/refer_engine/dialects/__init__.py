"""Each dialect as one value: its options, key rule, labeller and writer."""
