"""The files that people have: readers that give a diagram, and writers that take a finished drawing."""
