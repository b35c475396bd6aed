"""Each stage's function, with all the algebra that fills a record."""
