"""What every table goes through, whichever reader made it."""
