"""Makes the invented data of the example jobs."""
