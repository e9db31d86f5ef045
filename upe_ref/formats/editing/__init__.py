"""Adding to a GraphML or GML file as its editor would, with all of its old text kept."""
