"""Reads and writes streams of frames, for stages in Python. A frame is a dict of numpy arrays, in which text is an
array of bytes. papers/manual/stream.md gives the format."""

import math
import zlib
from typing import Any, BinaryIO, Iterator

import numpy as np
from numpy.typing import NDArray

Frame = dict[str, NDArray[Any]]
TYPES = {"f": "f8", "i": "i4", "u": "u1"}


def read(stream: BinaryIO) -> Iterator[Frame]:
    """Yields each frame as it arrives. Raises ValueError for one that is cut or corrupt."""
    while line := stream.readline():
        if line != b"flotsam 1\n":
            raise ValueError("this is not a frame of format 1")
        header = [line]
        while header[-1].strip():
            header.append(stream.readline())
        frame, checksum = {}, zlib.crc32(b"".join(header))
        for name, kind, *sizes in (line.decode().split() for line in header[1:-1]):
            shape = [int(size) for size in sizes]
            length = math.prod(shape) * int(kind[1])
            data = bytearray(stream.read(length + -length % 8))
            checksum = zlib.crc32(data, checksum)
            frame[name] = np.frombuffer(data, "<" + kind, math.prod(shape)).reshape(shape)
        if stream.read(8) != checksum.to_bytes(8, "little"):
            raise ValueError("the frame is cut short or corrupt")
        yield frame


def write(stream: BinaryIO, frame: Frame) -> None:
    """Writes one frame and flushes it, since the next stage is waiting."""
    header, parts = "flotsam 1\n", []
    for name, array in frame.items():
        kind = "i4" if array.dtype.kind == "u" and array.itemsize > 1 else TYPES[array.dtype.kind]
        header += " ".join([name, kind, *map(str, array.shape)]) + "\n"
        data = array.astype("<" + kind).tobytes()
        parts += [data, bytes(-len(data) % 8)]
    body = b"".join([header.encode(), b" " * (7 - len(header) % 8), b"\n", *parts])
    stream.write(body + zlib.crc32(body).to_bytes(8, "little"))
    stream.flush()
