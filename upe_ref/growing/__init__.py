"""Growing a drawing as people keep it: with boxes, labels and curves, and whatever faults it has."""
