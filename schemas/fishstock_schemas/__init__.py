"""The requests and results of the fishstock service, one module per topic."""
