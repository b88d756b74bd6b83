"""The bytes of an input, with the name that messages call it by."""

import io
import os
from typing import BinaryIO, NamedTuple

from ..data import limits
from ..data.text.quoting import printable
from ..errors import InputError

_IN_MEMORY = 2**25


class Source(NamedTuple):
    """An input that is still to be read, so that its reader alone holds the bytes."""

    name: str
    origin: "os.PathLike[str] | str | BinaryIO"

    @staticmethod
    def of_path(path: "os.PathLike[str] | str") -> "Source":
        _require(path, (str, os.PathLike), "a path")
        return Source(printable(os.fspath(path)), path)

    @staticmethod
    def of_data(data: str | bytes, name: str) -> "Source":
        _require(data, (str, bytes, bytearray, memoryview), "text or bytes")
        raw = data.encode("utf-8-sig", "surrogatepass") if isinstance(data, str) else data
        return Source(name, io.BytesIO(raw))

    def read(self) -> bytes:
        try:
            if not isinstance(self.origin, str | os.PathLike):
                return self._read_stream(self.origin)
            with open(self.origin, "rb") as file:
                size = os.fstat(file.fileno()).st_size
                limits.within(size, limits.LARGEST_FILE, "bytes", self.name)
                return file.read() if size > _IN_MEMORY else self._read_stream(file)
        except OSError as error:
            raise InputError(f"{self.name}: cannot read: {error.strerror}") from error

    def _read_stream(self, stream: BinaryIO) -> bytes:
        """Read a pipe. It has no size to ask for, so a long one waits on disk until it ends."""
        chunk = stream.read(_IN_MEMORY)
        if len(chunk) < _IN_MEMORY:
            return chunk
        from tempfile import TemporaryFile

        with TemporaryFile() as spool:
            while chunk:
                spool.write(chunk)
                limits.within(spool.tell(), limits.LARGEST_FILE, "bytes", self.name)
                chunk = stream.read(_IN_MEMORY)
            spool.seek(0)
            return spool.read()


def _require(value: object, kinds: tuple[type, ...], wanted: str) -> None:
    if not isinstance(value, kinds):
        raise TypeError(
            f"expected {wanted}, not {type(value).__name__}. Call load or load_answer with a path, "
            "and loads or loads_answer with a file's content. Instance(warehouses, items) takes "
            "dicts and data frames, and check takes a list of ids as it is"
        )
