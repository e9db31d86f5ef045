"""From a diagram, which is what a file or a networkx graph says, to an exact instance."""
