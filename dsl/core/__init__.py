"""What every layer shares: places and problems, exact numbers, days, limits and messages."""
