"""How an amount was reached, told from the trace of its evaluation."""
