import pytest

from styled import need_styles


@pytest.fixture(autouse=True)
def styles_extra():
    need_styles()
