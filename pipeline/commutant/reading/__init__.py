"""What users type, as operators and families."""
