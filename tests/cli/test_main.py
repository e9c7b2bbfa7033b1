"""The `baustatik` command itself."""

import tomllib

from support.commands import baustatik
from support.source import ROOT


def test_version_prints_that_of_the_package():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert baustatik("--version") == (0, f"baustatik {project['version']}\n", "")
