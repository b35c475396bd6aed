"""The version of each stored format. docs/architecture.md says how one may change."""

RESULT = 1
WORKFLOW = 1
CACHE = 1
