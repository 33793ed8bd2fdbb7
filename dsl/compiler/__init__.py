"""From syntax trees to editions: binds clauses, lays amendments over them, keeps the symbols."""
