"""The `baustatik` command. Only the command that runs is imported, which keeps the start quick."""

import argparse
import errno
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..errors import DisagreementError, InputError, RunError
from .flags import with_flags

COMMANDS = {
    "new": "start a course folder or a template",
    "list": "browse the library of templates",
    "solve": "solve one problem",
    "check": "draw many variants of templates and report on them",
    "sheets": "issue worksheets and worked solutions",
    "deliver": "pack each student's own files for Moodle or ILIAS",
    "grade": "mark submitted answers",
    "total": "add up the points of a term",
    "export": "reuse a sheet in Moodle, ILIAS, a web page or LaTeX",
}
# Their flags may stand between the paths, as in `grade DIR --add late.csv`.
LISTS_OF_PATHS = ("grade", "total")
BAD_PATH = (
    errno.ENOENT,
    errno.EACCES,
    errno.ENOTDIR,
    errno.EISDIR,
    errno.EEXIST,
    errno.ENAMETOOLONG,
)


def run_program() -> int:
    """The entry point: `main` in a process that does nothing else, and so can be tuned for it."""
    # The matrices are small: threads would only get in the way of the worker processes.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Looking for plugins would read the metadata of every installed package.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Pages are many small objects with hardly a cycle, and at the end nothing needs collecting.
    gc.set_threshold(100_000, 20)
    status = main()
    gc.freeze()
    return status


def main(argv: Sequence[str] | None = None) -> int:
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    try:
        arguments = _parse(sys.argv[1:] if argv is None else argv)
        return int(arguments.run(arguments) or 0)
    except InputError as error:
        return _fail(str(error), 2)
    except RunError as error:
        return _fail(str(error), 1)
    except DisagreementError as error:
        return _fail(
            f"the independent check failed, so this result is not issued: {error}. Look for "
            "extreme stiffnesses or a structure that nearly moves; otherwise report it as a bug.",
            1,
        )
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        if error.errno in BAD_PATH:
            return _fail(
                f"{error.filename}: {error.strerror}. Choose a path that can be written.", 2
            )
        return _fail(
            f"{error.filename or 'writing failed'}: {error.strerror or error}. Nothing issued is "
            "lost. Free some space or mend the cause, then run the command again.",
            1,
        )
    except KeyboardInterrupt:
        return _fail("interrupted. Nothing issued is lost; run the command again to finish.", 130)


class _ShowVersion(argparse.Action):
    """argparse's own action needs the version in advance, and looking it up slows every start."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"baustatik {version('baustatik')}")
        parser.exit()


def _parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="baustatik",
        description="Worksheets, worked solutions and marks for structural analysis.",
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in argv[:1]:
            module = import_module(f".{name}", __package__)
            module.configure(command)
            command.set_defaults(run=module.run)
            if name in LISTS_OF_PATHS:
                return command.parse_intermixed_args(argv[1:])
    return parser.parse_args(argv)


def _fail(message: str, status: int) -> int:
    print(f"baustatik: {with_flags(message)}", file=sys.stderr)
    return status
