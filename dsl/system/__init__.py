"""The disk and the network."""
