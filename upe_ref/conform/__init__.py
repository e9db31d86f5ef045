"""Testing other people's solvers against certified verdicts. The user's guide is docs/conformance.md.

``corpus`` and ``Case`` are public. The rest serves ``upe conform``, ``upe generate`` and ``upe check
FOLDER``. No solver is blamed for a verdict until the checker has accepted our certificate for the opposite
one. The modules, in reading order, are:

- ``tags``: the words that say what a case exercises, and the selection of cases by tag and size.
- ``case``: an instance with its verdict, and the judging of an answer to it.
- ``corpus_files``: reading and writing the stored corpus.
- ``command``: running a solver's command line on a case.
- ``reference``: our own verdict, certificate and tags for an instance.
- ``fuzzer``: fresh cases from a seed.
- ``failures``: shrinking and saving a case that a solver fails.
- ``report`` and ``plain_text``: the result of a run, as text, JSON and JUnit XML.
- ``folders``: cases as files, and checking whole folders of certificates.
- ``recipes``: how the corpus is made.

``cli/conform.py`` puts these together into one run.
"""

from upe_ref.conform.case import Case
from upe_ref.conform.corpus_files import corpus

__all__ = ["Case", "corpus"]
