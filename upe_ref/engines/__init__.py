"""The ways to decide an instance."""
