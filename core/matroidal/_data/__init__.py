"""Tables and networks: what every file goes through, whichever reader opened it."""
