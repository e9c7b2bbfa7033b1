"""`make bench`: each speed as a ratio to something that is measured in the same run.

Names of benchmarks as arguments run only those. It needs pdflatex, and Linux for the memory.
"""

import compileall
import os
import platform
import sys
import tempfile
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import courses
import solves

BENCHMARKS = {
    "solves": solves.against_anastruct,
    "start": solves.start,
    "pages": courses.pages,
    "thousand": courses.thousand,
}


def compile_package():
    """As pip has done for anaStruct, and does for baustatik in any but an editable install."""
    root = Path(__file__).parent.parent
    compileall.compile_dir(root, maxlevels=0, quiet=1)
    for marker in root.glob("*/__init__.py"):
        compileall.compile_dir(marker.parent, quiet=1)


def main():
    compile_package()
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| What | Measured | Ratio | Bar | Met |\n| --- | --- | --- | --- | --- |", flush=True)
    missed = False
    for name in sys.argv[1:] or BENCHMARKS:
        with tempfile.TemporaryDirectory() as folder:
            for row in BENCHMARKS[name](Path(folder)):
                met = row.ratio <= row.bar
                missed = missed or not met
                cells = (
                    row.what,
                    row.measured,
                    f"{row.ratio:.2f}",
                    f"{row.bar:g}",
                    "yes" if met else "NO",
                )
                print(f"| {' | '.join(cells)} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
