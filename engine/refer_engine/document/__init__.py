"""Citations and command blocks with their spans; commands; settings."""
