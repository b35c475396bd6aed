"""Frozen records, their JSON, and the table of the kinds of result."""
