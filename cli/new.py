"""`baustatik new`"""

import argparse
import shlex
from pathlib import Path
from typing import get_args

from ..course import start
from ..errors import InputError, located
from ..generator.formats.sheet_file import Feature, Kind, WishEntry
from ..generator.formats.template import load_template
from ..generator.formats.value_types import validate
from .terminal import add_language

WISH_FLAGS = ("method", "unknowns", "features")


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
    for flag in (*WISH_FLAGS, "seed"):
        if getattr(arguments, flag) is not None and not arguments.invent:
            raise InputError("this describes an invented structure. Add --invent.", f"--{flag}")
    path: Path = arguments.path or Path()
    if arguments.layout:
        _layout(arguments.path or Path("layout"))
    elif path.suffix == ".toml":
        _template(path, arguments)
    elif arguments.bundled:
        _template(path / f"{Path(arguments.bundled).stem}.toml", arguments)
    elif arguments.invent:
        _template(path / f"invented-{arguments.invent}.toml", arguments)
    else:
        _course(path, arguments.language)


def _course(folder: Path, language: str) -> None:
    _write(start.course_files(folder, language))
    paths = [folder / "sheet.toml", "--roster", folder / "roster.csv", "--out", folder / "sheet-1"]
    print(f"Next: baustatik sheets {shlex.join(map(str, paths))}")


def _template(path: Path, arguments: argparse.Namespace) -> None:
    if arguments.invent:
        with located("--invent"):
            source = start.invented_template(_wish(arguments), arguments.seed)
    elif arguments.bundled:
        with located("--from"):
            source = load_template(arguments.bundled).source
    else:
        source = start.starter_template()
    _write({path: source})
    print(f"Next: baustatik check {shlex.quote(str(path))}")


def _wish(arguments: argparse.Namespace) -> WishEntry:
    wish = {"kind": arguments.invent}
    for flag in WISH_FLAGS:
        if getattr(arguments, flag) is not None:
            wish[flag] = getattr(arguments, flag)
    return validate(WishEntry, wish)


def _layout(folder: Path) -> None:
    _write(start.layout_files(folder))
    print("Next: edit these files, and name their folder as `layout` in a sheet file.")


def _write(files: start.Files) -> None:
    start.write_new_files(files)
    for path in files:
        print(f"Wrote {path}")
