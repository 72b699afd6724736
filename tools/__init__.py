"""Tools for developing rfreport; they are not installed with it."""
