"""The language server: the protocol only. The analysis is in refer_engine."""
