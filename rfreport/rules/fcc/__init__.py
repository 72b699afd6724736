"""FCC exemption routes and MPE limits."""
