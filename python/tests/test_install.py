import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1]
CHECK = "import ahb, sys; print(ahb.__file__, ahb.run.__name__, *{'pandas', 'scipy'} & set(sys.modules))"


def pip(command, *arguments):
    offline = ["--quiet", "--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"]
    subprocess.run([sys.executable, "-m", "pip", command, *offline, *arguments], check=True)


def folder(clone):
    return clone / "python"


def wheel(clone):
    pip("wheel", "--wheel-dir", "dist", clone / "python")
    (built,) = Path("dist").glob("ahb-*-py3-none-any.whl")
    return built


def git_url(clone):
    for words in ["init -q", "add .", "-c user.name=a -c user.email=a@example.org -c commit.gpgsign=false commit -qm a"]:
        subprocess.run(["git", "-C", clone, *words.split()], check=True)
    return f"git+{clone.as_uri()}#subdirectory=python"


@pytest.mark.parametrize("source", [folder, wheel, git_url])
def test_pip_installs_a_typed_package_that_imports_without_pandas(source, tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "clone/python", ignore=shutil.ignore_patterns("build", "*.egg-info", "__pycache__"))

    pip("install", "--target", "site", source(tmp_path / "clone"))

    said = subprocess.run([sys.executable, "-c", CHECK], cwd="site", check=True, capture_output=True, text=True).stdout
    assert said == f"{tmp_path / 'site/ahb/__init__.py'} run\n"
    assert Path("site/ahb/py.typed").exists()


def test_the_package_has_the_tools_version():
    (version,) = re.findall("<Version>(.*)</Version>", (PACKAGE.parent / "Directory.Build.props").read_text())

    assert f'version = "{version}"' in (PACKAGE / "pyproject.toml").read_text()
