"""The hooks through which a plugin adds to matroidal, and the registry of what they add."""
