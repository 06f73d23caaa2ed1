import pytest

from editor import PROFILES, started


@pytest.fixture
async def editor():
    async with started() as running:
        yield running


@pytest.fixture(params=PROFILES)
async def any_editor(request):
    async with started(request.param) as running:
        yield running
