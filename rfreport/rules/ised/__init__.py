"""ISED exemption routes and reference levels."""
