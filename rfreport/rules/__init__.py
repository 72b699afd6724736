"""The regulations: pure functions on numbers, with their tables as YAML in `tables/`."""
