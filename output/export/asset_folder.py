"""The style sheets, scripts and page frames that exports are built from."""

from pathlib import Path

ASSETS = Path(__file__).parent / "assets"
