"""Version 1 of the wire protocol: its messages, and a server for any implementation."""
