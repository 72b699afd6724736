"""The evaluation of SAR measurements."""
