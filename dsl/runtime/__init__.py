"""Runs formulas, as closures over two protocols: `Dates` and `Amounts`. Knows no clause."""
