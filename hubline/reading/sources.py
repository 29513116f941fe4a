"""Files as named bytes. Archives open in memory, so no path in one can lead anywhere."""

import gzip
import io
import os
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import TypeAlias

from hubline.reading.choices import MOST_BYTES
from solver.errors import InputError

SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_MOST_MEMBERS = 2000
_BROKEN_ARCHIVE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError)


@dataclass(frozen=True, repr=False)
class File:
    name: str
    content: bytes

    @property
    def ending(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem


Source: TypeAlias = str | os.PathLike[str] | Sequence[File]


def files_of(source: Source) -> list[File]:
    """The files behind a path or an upload, with archives unpacked."""
    return [member for file in loose_files(source) for member in _unpacked(file)]


def loose_files(source: Source) -> list[File]:
    files = _from_disk(Path(source)) if isinstance(source, str | os.PathLike) else list(source)
    for file in files:
        _refuse_large(file.name, len(file.content))
        if not file.content.strip():
            raise InputError(f"{file.name} is empty. Save it again with its contents.")
    return files


def _from_disk(path: Path) -> list[File]:
    try:
        paths = [path]
        if path.suffix.lower() in SHAPEFILE_PARTS and path.is_file():
            siblings = [p for p in sorted(path.parent.iterdir()) if p.stem == path.stem]
            paths = [
                p for p in siblings if p.suffix.lower() in SHAPEFILE_PARTS and p.stat().st_size
            ]
        files = []
        for part in paths or [path]:
            _refuse_large(part.name, part.stat().st_size)
            with part.open("rb") as stream:
                files.append(File(part.name, stream.read(MOST_BYTES + 1)))
        return files
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from None


def _unpacked(file: File) -> list[File]:
    try:
        if file.content.startswith(b"\x1f\x8b"):
            content = gzip.GzipFile(fileobj=io.BytesIO(file.content)).read(MOST_BYTES + 1)
            _refuse_large(f"Unpacked, {file.name}", len(content))
            return [File(file.name.removesuffix(".gz"), content)]
        if not file.content.startswith(b"PK\x03\x04"):
            return [file]
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            return _members(file, archive)
    except InputError:
        raise
    except _BROKEN_ARCHIVE:
        raise InputError(
            f"{file.name} is damaged, or is protected by a password. Save or zip it again."
        ) from None


def _members(file: File, archive: zipfile.ZipFile) -> list[File]:
    members = {}
    for member in archive.infolist():
        name = PurePosixPath(member.filename.replace("\\", "/")).name
        if not member.is_dir() and not name.startswith(".") and member.file_size:
            members[member] = name
    if "stops.txt" in members.values():
        members = {member: name for member, name in members.items() if name == "stops.txt"}
    _refuse_large(f"Unzipped, {file.name}", sum(member.file_size for member in members))
    if not 0 < len(members) <= _MOST_MEMBERS:
        raise InputError(f"{file.name} holds {len(members):,} files. Zip the city's files alone.")
    if {"[Content_Types].xml", "content.xml"} & set(members.values()):
        return [file]
    return [File(name, read_member(archive, member)) for member, name in members.items()]


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """No more than its declared size, whatever the compressed stream holds."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(f"{member.filename} is packed by an unusual method. Use a plain zip.")
    _refuse_large(f"Unzipped, {member.filename}", member.file_size)
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)


def _refuse_large(name: str, size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(
            f"{name} is larger than the limit of {MOST_BYTES // 10**6} MB. Leave out unused "
            "columns and sheets, or cut it down to the study area."
        )
