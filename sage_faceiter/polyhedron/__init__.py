"""The Sage-compatible class, its faces and its iterators. Private."""
