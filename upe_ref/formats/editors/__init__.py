"""What GraphML and GML have in common, and the dialects that diagram editors write them in."""
