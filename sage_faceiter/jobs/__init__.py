"""Cutting a search into tasks and running them. Private; knows nothing of Sage."""
