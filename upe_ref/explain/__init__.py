"""Why the answer is what it is: a minimal obstacle, in words and in a picture, and a page of the tables."""
