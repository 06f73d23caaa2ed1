import pytest

from support import need


@pytest.fixture
def groff():
    need("gropdf", "groff")
