"""Terms in the words of a decision."""
