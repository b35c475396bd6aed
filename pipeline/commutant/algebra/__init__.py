"""Pure mathematics: no files and no processes."""
