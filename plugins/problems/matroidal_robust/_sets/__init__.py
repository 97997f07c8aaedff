"""The uncertainty sets, and the base class through which a plugin adds one."""
