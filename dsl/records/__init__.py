"""The public results, as frozen records. Their field names are the JSON keys."""
