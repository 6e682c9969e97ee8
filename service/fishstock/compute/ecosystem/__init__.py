"""Models of interacting populations."""
