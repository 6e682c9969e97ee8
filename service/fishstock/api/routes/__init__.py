"""One thin router per topic: schema in, compute, schema out."""
