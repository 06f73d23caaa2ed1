"""A new project that builds as it is."""
