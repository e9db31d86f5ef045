"""The scene of ``grow``: vertices have sizes, the old drawing may be anything, and crossings have a price."""
