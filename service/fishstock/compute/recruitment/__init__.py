"""Stock-recruitment curves and their fitting."""
