"""The script and the local modules that it imports: their hash, and the one version of them that every child runs."""

from __future__ import annotations

import ast
import contextlib
import glob
import hashlib
import importlib.machinery
import importlib.util
import os
import platform
import sys
import sysconfig
import types
from collections.abc import Iterator
from importlib.machinery import ModuleSpec, SourceFileLoader

HASH_DIGITS = 32


class Sources:
    """A module is local unless it belongs to Python or to an installed package."""

    def __init__(self, script: str, texts: dict[str, str]) -> None:
        self.script = os.path.realpath(script)
        self.folder = os.path.dirname(self.script)
        self.texts = {path: text.encode("latin-1") for path, text in texts.items()}
        self.modules: list[types.ModuleType] = []
        self._native: set[str] = set()
        self._packages: set[str] = set()
        self._is_hashed = False
        self._installed = [sysconfig.get_path("stdlib"), sysconfig.get_path("platstdlib")]
        self._installed += [entry for entry in sys.path if glob.glob(os.path.join(glob.escape(entry), "*.dist-info"))]
        self._installed = [os.path.join(path, "") for path in map(os.path.realpath, self._installed) if path != self.folder]

    def run_script(self) -> None:
        self._compile_from_texts()
        sys.path.insert(0, self.folder)
        sys.argv = [self.script]
        name = os.path.splitext(os.path.basename(self.script))[0]
        name = name if name.isidentifier() and name not in sys.modules else "ahb_script"
        loader = SourceFileLoader(name, self.script)
        spec = ModuleSpec(name, loader, origin=self.script)
        spec.has_location = True
        before = set(sys.modules)
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        loader.exec_module(module)
        self._note_modules(set(sys.modules) - before)
        self._follow_imports()
        self._is_hashed = True

    def hash(self) -> str:
        """It does not depend on where the files are, nor on their line endings."""
        contents = {path: text.replace(b"\r\n", b"\n") for path, text in self.texts.items()}
        contents.update({path: read(path) for path in self._native})
        lines = [f"{os.path.basename(path)} {hashlib.sha256(content).hexdigest()}" for path, content in contents.items()]
        return hashlib.sha256(os.fsencode("\n".join(sorted(lines)))).hexdigest()[:HASH_DIGITS]

    def versions(self) -> str:
        found = {name: version_of(name) for name in sorted(self._packages | {"numpy"})}
        packages = ", ".join(f"{name} {version}" for name, version in found.items() if version)
        return f"Python {platform.python_version()} with {packages}"

    def name_of(self, path: str) -> str:
        """A local file's name in messages, which is the same on every node."""
        return os.path.relpath(path, self.folder) if path.startswith(os.path.join(self.folder, "")) else os.path.basename(path)

    def _is_local(self, path: str) -> bool:
        beside = path.startswith(os.path.join(self.folder, ""))
        parts = (os.path.relpath(path, self.folder) if beside else path).split(os.sep)
        within = [folder for folder in self._installed if path.startswith(folder)]
        return not {"site-packages", "dist-packages"} & set(parts) and all(
            beside and self.script.startswith(folder) for folder in within
        )

    def _compile_from_texts(self) -> None:
        """Neither a later edit nor a stale .pyc file may put other code behind the hash."""
        usual = SourceFileLoader.get_code

        def get_code(loader: SourceFileLoader, fullname: str) -> types.CodeType | None:
            path = os.path.realpath(loader.path)
            if not self._is_local(path):
                return usual(loader, fullname)
            if self._is_hashed and path not in self.texts:
                raise ImportError(
                    f"The job's id does not cover {self.name_of(path)}, since no import statement names it. "
                    "Import it at the top of the script."
                )
            return compile(self._text_of(path), path, "exec", dont_inherit=True)

        SourceFileLoader.get_code = get_code  # type: ignore[assignment, method-assign]

    def _text_of(self, path: str) -> bytes:
        if path not in self.texts:
            self.texts[path] = read(path)
        return self.texts[path]

    def _note_modules(self, names: set[str]) -> None:
        for name in sorted(names):
            file = getattr(sys.modules[name], "__dict__", {}).get("__file__")
            if isinstance(file, str) and self._note(name, file):
                self.modules.append(sys.modules[name])

    def _note(self, name: str, file: str) -> bool:
        """Adds a module's file to the hash or its package to the versions, and returns whether it is local."""
        path = os.path.realpath(file)
        if not self._is_local(path):
            if not path.startswith(self._installed[0]) or "site-packages" in path:
                self._packages.add(name.partition(".")[0])
            return False
        if path.endswith(".py") and os.path.isfile(path):
            self._text_of(path)
        elif path not in self.texts and os.path.isfile(path):
            self._native.add(path)
        return True

    def _follow_imports(self) -> None:
        """Adds what import statements name that have not run yet, such as those inside functions."""
        followed: set[str] = set()
        while waiting := self.texts.keys() - followed:
            followed |= waiting
            for path in waiting:
                for parts, places in imports_in(self.texts[path], path):
                    self._follow(parts, places)

    def _follow(self, parts: list[str], places: list[str] | None) -> None:
        for part in parts:
            spec = find_spec(part, places)
            if spec is None or (spec.has_location and spec.origin and not self._note(parts[0], spec.origin)):
                return
            places = list(spec.submodule_search_locations or [])


def read(path: str) -> bytes:
    with open(path, "rb") as file:
        return file.read()


def imports_in(text: bytes, path: str) -> Iterator[tuple[list[str], list[str] | None]]:
    """The parts of each name that may be a module, and for a relative import the folder in which it starts."""
    with contextlib.suppress(SyntaxError, ValueError):
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Import):
                yield from ((alias.name.split("."), None) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                start = [os.path.normpath(os.path.join(path, *[os.pardir] * node.level))] if node.level else None
                package = node.module.split(".") if node.module else []
                yield from (([*package, alias.name], start) for alias in node.names)


def find_spec(name: str, places: list[str] | None) -> ModuleSpec | None:
    try:
        return importlib.util.find_spec(name) if places is None else importlib.machinery.PathFinder.find_spec(name, places)
    except (ImportError, ValueError):
        return None


def version_of(package: str) -> str | None:
    if package.startswith("_"):
        return None
    version = getattr(sys.modules.get(package), "__dict__", {}).get("__version__")
    if isinstance(version, str):
        return version

    # Importing this takes longer than all else here, and most packages state their version.
    from importlib import metadata

    with contextlib.suppress(metadata.PackageNotFoundError):
        return metadata.version(package)
    owners = metadata.packages_distributions().get(package) if sys.version_info >= (3, 10) else None
    return metadata.version(owners[0]) if owners else None
