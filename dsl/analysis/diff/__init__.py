"""What differs between two editions: their terms, their payments and their value."""
