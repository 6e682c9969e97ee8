"""The mathematics: pure functions on numpy arrays, with no I/O and no state."""
