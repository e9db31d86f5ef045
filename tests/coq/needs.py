import pytest

from upe_ref.coq.running import NoCoqError, identity


def _missing():
    try:
        identity()
    except NoCoqError as error:
        return str(error)
    return ""


needs_coq = pytest.mark.skipif(bool(_missing()), reason=_missing())
