"""The scene of ``solve``: vertices have no size, nothing may cross, and the result is validated exactly."""
