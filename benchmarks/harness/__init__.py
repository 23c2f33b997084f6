"""What the scripts of the benchmarks are made of."""
