"""Results as frozen records, their JSON, and each claim in words."""
