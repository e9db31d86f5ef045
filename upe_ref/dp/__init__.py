"""Sections 5 to 7 of the paper: records and the dynamic program over one face."""
