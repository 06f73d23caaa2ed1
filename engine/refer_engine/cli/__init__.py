"""One module per command: parse arguments, call the engine, print."""
