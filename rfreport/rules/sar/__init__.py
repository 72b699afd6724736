"""Rules of SAR measurement that hold for every technology."""
