"""`baustatik deliver`"""

import argparse
import re
from pathlib import Path
from typing import get_args

from ..course.addressees import Platform
from ..course.deliver import Delivered, Delivery, deliver
from .terminal import add_jobs, progress_bar, warn

SIZE = re.compile(r"(?P<number>\d{1,9}(?:[.,]\d{1,9})?) ?(?P<prefix>[kmg]?)(?P<bytes>i?b)?")
# In powers of ten, which is less than a platform means by the same unit.
PREFIXES = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a folder that `sheets` made")
    parser.add_argument("what", choices=get_args(Delivered), help="what the students get")
    parser.add_argument("--to", choices=get_args(Platform), required=True, help="the platform")
    parser.add_argument(
        "--list",
        type=Path,
        required=True,
        metavar="FILE",
        help="Moodle's grading worksheet, or the zip of folders that ILIAS offers",
    )
    parser.add_argument("--out", type=Path, required=True, metavar="ZIP", help="the zip to write")
    parser.add_argument(
        "--max-size",
        type=_size,
        metavar="SIZE",
        help="the platform's upload limit, such as 20MB. A larger zip comes in parts",
    )
    add_jobs(parser)


def _size(text: str) -> int:
    found = SIZE.fullmatch(text.strip().lower())
    if found is None:
        raise argparse.ArgumentTypeError("give a size such as 20MB or 500kB")
    is_bare_number = not found["prefix"] and not found["bytes"]
    prefix = "m" if is_bare_number else found["prefix"]
    return int(float(found["number"].replace(",", ".")) * PREFIXES[prefix])


def run(arguments: argparse.Namespace) -> None:
    delivery = Delivery(
        arguments.what, arguments.to, arguments.list, arguments.out, arguments.max_size
    )
    with progress_bar() as progress:
        outcome = deliver(arguments.folder, delivery, arguments.jobs, progress)
    warn(outcome.warnings)
    for path, students in outcome.zips.items():
        size = path.stat().st_size / 1e6
        print(f"{path}: {arguments.what} for {students} student(s), {size:.1f} MB")
    for note in outcome.notes:
        print(f"- {note}")
