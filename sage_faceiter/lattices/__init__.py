"""General lattices, complexes, tight spans, flats and groups. Only the exported classes are public."""
