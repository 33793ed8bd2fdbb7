"""Reads lines as people type them.

`scanner` cuts a line into tokens, and `matcher` holds them to grammar/wording.patterns. The
functions of `meanings` make `values` and `facts` of a match. `placing` gives each fact its periods,
`printer` writes the statements, and `lines` puts those in the file, or offers them as a fix.
"""
