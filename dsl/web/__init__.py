"""The page of `kupon serve`."""
