"""Growing the files of diagram editors: GraphML in all its dialects, and GML."""
