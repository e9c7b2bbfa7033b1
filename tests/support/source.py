"""The files of the package, as they lie in the checkout."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
FOLDERS = ["solver", "generator", "checkers", "output", "course", "cli", "templates"]


def shipped_files():
    files = (path for folder in FOLDERS for path in (ROOT / folder).rglob("*") if path.is_file())
    kept = {path.relative_to(ROOT).as_posix() for path in files if "__pycache__" not in path.parts}
    return kept | {"__init__.py", "errors.py", "py.typed"}
