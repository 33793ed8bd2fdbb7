"""Reads a table: its grid, its header, the roles of its columns, and its cells."""
