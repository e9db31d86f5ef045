"""The one thing that pyproject.toml cannot say: find the packages, and add the corpus as data of one."""

from setuptools import find_packages, setup

CORPUS = "upe_ref.conform.data"

setup(
    packages=[*find_packages(include=["upe_ref*", "checker*"]), CORPUS],
    package_dir={CORPUS: "certificates/corpus"},
)
