"""Guesses what a misspelt word was meant to be."""

from collections.abc import Iterable


def closest(word: str, candidates: Iterable[str], cutoff: float = 0.7) -> str | None:
    from difflib import get_close_matches

    by_key = {candidate.lower(): candidate for candidate in candidates}
    matches = get_close_matches(word[:50].lower(), by_key, n=1, cutoff=cutoff)
    return by_key[matches[0]] if matches else None
