"""Incidences without names, their checks, and conversions from and to Sage. Private."""
