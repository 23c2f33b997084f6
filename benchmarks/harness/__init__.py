"""What benchmark_figures.py and benchmark_peers.py are made of."""
