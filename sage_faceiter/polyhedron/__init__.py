"""The Sage-compatible class, its faces and iterators, and the reading of Sage objects. Private."""
