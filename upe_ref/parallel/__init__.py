"""One function over many items: in this process, in a pool of processes, or on a Dask cluster."""

from upe_ref.parallel.mapping import ordered_map
from upe_ref.parallel.options import add_parallel_arguments

__all__ = ["add_parallel_arguments", "ordered_map"]
