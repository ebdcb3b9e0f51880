import os
import shutil

import pytest


@pytest.fixture(scope="session")
def tool():
    found = shutil.which(os.environ.get("AHB_TOOL") or "ahb")
    assert found, "These tests run the tool. Put it on the PATH, or name it in AHB_TOOL."
    return os.path.abspath(found)


@pytest.fixture(autouse=True)
def empty_folder(tool, tmp_path, monkeypatch):
    monkeypatch.setenv("AHB_TOOL", tool)
    monkeypatch.delenv("AHB_PYTHON", raising=False)
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def run_once(tool, tmp_path_factory):
    """Runs a study for all tests of a file, in a folder that is no longer the current one when they read it."""
    import ahb

    def run(study, **options):
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("AHB_TOOL", tool)
            patch.chdir(tmp_path_factory.mktemp("shared"))
            return ahb.run(study, progress=False, **options)

    return run
