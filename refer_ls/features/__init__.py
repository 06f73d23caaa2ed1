"""One module per protocol feature: find the place, ask the engine, convert."""
