"""Writing zips that depend on nothing but their content."""

import zipfile

READABLE_FILE = 0o100644 << 16


def add_file(archive: zipfile.ZipFile, path: str, content: bytes) -> None:
    entry = zipfile.ZipInfo(path)
    entry.external_attr = READABLE_FILE
    archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
