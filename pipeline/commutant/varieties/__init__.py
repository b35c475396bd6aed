"""From the level matrix to the components of a level variety."""
