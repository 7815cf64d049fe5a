"""The benchmarks of `make bench`. Every target is a ratio within one run."""
