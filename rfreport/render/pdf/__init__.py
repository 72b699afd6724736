"""Lays a Document out as one PDF, part by part. Start at `engine`."""
