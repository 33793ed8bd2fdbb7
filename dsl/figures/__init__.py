"""Dates, numbers and numerals as people write them. Every reader takes them from here."""
