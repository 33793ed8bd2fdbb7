"""From an edition to its entries: a `Plan` of dates, then a `Valuation` in one market."""
