"""Bytes in and out: files, encodings, JSON and TOML."""
