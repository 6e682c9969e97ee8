"""Age- and stage-structured matrix models."""
