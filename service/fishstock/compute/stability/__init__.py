"""Local stability of equilibria."""
