"""The one thing that pyproject.toml cannot say: find the packages, and add two folders as data of them."""

from setuptools import find_packages, setup

DATA = {"upe_ref.conform.data": "certificates/corpus", "upe_ref.coq.kernel": "proofs_notes/coq"}

setup(packages=[*find_packages(include=["upe_ref*", "checker*"]), *DATA], package_dir=DATA)
