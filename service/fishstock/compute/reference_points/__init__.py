"""Per-recruit and equilibrium reference points."""
