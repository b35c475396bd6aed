"""The stage graph, its cache, and the executors that run it."""
