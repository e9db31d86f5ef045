import pytest
from faulty_solver import extendable

from upe_ref.conform import corpus


@pytest.mark.parametrize("case", corpus(skip=["ties"]), ids=str)
def test_conforms(case):
    case.verify(extendable(case.instance))
