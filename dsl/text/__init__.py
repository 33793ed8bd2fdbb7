"""A whole file as text: parsing it, formatting it, and what an editor asks of it."""
