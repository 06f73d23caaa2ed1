"""The refer toolset as a library. Only the names in `refer_engine.api` are public."""

__version__ = "0.1.0"
