"""The one definition of each diagnostic code: its severity, its reason, an example and its fixes."""
