"""Sources that are cleared by calculation or by field readings."""
