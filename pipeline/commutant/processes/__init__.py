"""Child processes that report their progress, and can be stopped at any moment."""
