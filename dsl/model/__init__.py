"""What a compiled file is made of: typed formulas, clauses, and the editions that hold them."""
