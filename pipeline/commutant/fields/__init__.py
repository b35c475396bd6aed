"""Differential fields by generators and relations, and algebra over them."""
