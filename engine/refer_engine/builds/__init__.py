"""How makefiles and shell scripts run refer. They are read, never run."""
