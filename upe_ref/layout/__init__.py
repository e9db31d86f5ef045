"""Making a valid drawing good to look at. This works in floats, and its results are validated exactly."""
