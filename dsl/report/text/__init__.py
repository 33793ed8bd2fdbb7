"""Each kind of result as tables and sentences for people."""
