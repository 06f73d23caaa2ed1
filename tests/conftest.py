import signal

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# A shell starts a background job with SIGINT ignored, and the commands under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def work(tmp_path, monkeypatch):
    """Every test runs in an empty project folder, with its own cache and none of the user's settings."""
    folder = tmp_path / "work"
    (folder / ".git").mkdir(parents=True)
    monkeypatch.chdir(folder)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    for name in ("REFER", "REFER_DIALECT", "PYTHONDONTWRITEBYTECODE"):
        monkeypatch.delenv(name, raising=False)
    # groff's messages come when they come, so only the tests of them turn those on.
    monkeypatch.setenv("REFER_LS_GROFF", "on-request")
    return folder


@pytest.fixture
def pretend_groff(tmp_path, monkeypatch):
    """Makes a version of groff seem installed. Its programs cannot be run."""

    def install(version):
        folder = tmp_path / f"groff-{version}"
        folder.mkdir()
        for name in ("refer", "soelim"):
            (folder / name).write_text(f"GNU {name} (groff) version %s\n\0{version}\0")
            (folder / name).chmod(0o755)
        monkeypatch.setenv("GROFF_BIN_PATH", str(folder))
        return folder

    return install
