"""`baustatik new`"""

import argparse
import secrets
import shlex
from pathlib import Path
from typing import get_args

from ..errors import InputError, located
from ..generator.files.writing import write_atomically
from ..generator.formats.sheet_file import Feature, Kind, WishEntry
from ..generator.formats.template import LIBRARY, load_template
from ..generator.formats.value_types import validate
from .terminal import add_language

STARTER = LIBRARY.parent / "starter"
WISH_FLAGS = ("method", "unknowns", "features", "seed")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "path",
        nargs="?",
        type=Path,
        metavar="PATH",
        help="a folder for a course (default: this one), or a .toml file for a template",
    )
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--from", dest="bundled", metavar="NAME", help="copy a bundled template")
    source.add_argument("--invent", choices=get_args(Kind), help="invent a structure")
    source.add_argument("--layout", action="store_true", help="copy the page layouts into PATH")
    wish = parser.add_argument_group("with --invent")
    wish.add_argument("--method", metavar="METHOD", help="(default: force)")
    wish.add_argument("--unknowns", type=int, metavar="N", help="redundants or unknown movements")
    wish.add_argument(
        "--features",
        type=lambda text: text.replace(",", " ").split(),
        metavar="A,B",
        help=f"any of {', '.join(get_args(Feature))}",
    )
    wish.add_argument("--seed", metavar="S", help="gives the same structure again")
    add_language(parser)


def run(arguments: argparse.Namespace) -> None:
    for flag in WISH_FLAGS:
        if getattr(arguments, flag) is not None and not arguments.invent:
            raise InputError("this describes an invented structure. Add --invent.", f"--{flag}")
    path: Path | None = arguments.path
    if arguments.layout:
        _layout(path or Path("layout"))
    elif arguments.bundled or arguments.invent or (path and path.suffix == ".toml"):
        name = Path(arguments.bundled or f"invented-{arguments.invent}").stem
        _template(
            path if path and path.suffix == ".toml" else Path(path or "", f"{name}.toml"), arguments
        )
    else:
        _course(path or Path(), arguments.language)


def _course(folder: Path, language: str) -> None:
    sheet = _starter("sheet.toml").replace("SEED", secrets.token_hex(16))
    _write(
        {
            folder / "problems" / "my-beam.toml": _starter("template.toml"),
            folder / "sheet.toml": sheet.replace('language = "de"', f'language = "{language}"'),
            folder / "roster.csv": _starter("roster.csv"),
        }
    )
    paths = [folder / "sheet.toml", "--roster", folder / "roster.csv", "--out", folder / "sheet-1"]
    print(f"Next: baustatik sheets {shlex.join(map(str, paths))}")


def _template(path: Path, arguments: argparse.Namespace) -> None:
    if arguments.invent:
        given = {flag: getattr(arguments, flag) for flag in WISH_FLAGS[:-1]}
        wish = {"kind": arguments.invent} | {k: v for k, v in given.items() if v is not None}
        seed = secrets.token_hex(8) if arguments.seed is None else arguments.seed
        from ..generator.invent import invent, wish_of

        with located("--invent"):
            source = invent(wish_of(validate(WishEntry, wish)), seed).source
    elif arguments.bundled:
        with located("--from"):
            source = load_template(arguments.bundled).source
    else:
        source = _starter("template.toml")
    _write({path: source})
    print(f"Next: baustatik check {shlex.quote(str(path))}")


def _layout(folder: Path) -> None:
    from ..output.print.page_layout import BUNDLED, OWN_FILES

    _write({folder / name: (BUNDLED / name).read_text(encoding="utf-8") for name in OWN_FILES})
    print("Next: edit these files, and name their folder as `layout` in a sheet file.")


def _starter(name: str) -> str:
    return (STARTER / name).read_text(encoding="utf-8")


def _write(files: dict[Path, str]) -> None:
    """All of them, or none if one is there already."""
    for path in files:
        if path.exists():
            raise InputError("this file exists, and is kept. Choose another path.", file=str(path))
    for path, text in files.items():
        write_atomically(path, text)
        print(f"Wrote {path}")
