"""vtk.py FILE.pvd: checks each grid that it lists, and prints a row for each: time, cells, volume, most u."""
import base64
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

TYPES = {"Float64": "<f8", "Int32": "<i4", "Int64": "<i8", "UInt8": "u1", "UInt32": "<u4", "UInt64": "<u8"}
# For VTK's biquadratic quadrilateral and triquadratic hexahedron: the corners that each later node is between.
BETWEEN = {
    28: ["01", "12", "23", "30", "0123"],
    29: "01 12 23 30 45 56 67 74 04 15 26 37 0347 1256 0145 2367 0123 4567 01234567".split(),
}


def values(array: ElementTree.Element, header: str) -> NDArray[np.float64]:
    text = (array.text or "").strip()
    if array.get("format") == "ascii":
        return np.array(text.split(), dtype=float)
    data = base64.b64decode(text, validate=True)
    skip = np.dtype(header).itemsize
    assert np.frombuffer(data[:skip], header)[0] == len(data) - skip
    return np.frombuffer(data[skip:], TYPES[array.attrib["type"]]).astype(float)


def summary(path: Path) -> tuple[int, float, float]:
    """The cells must be rectangles or cuboids."""
    root = ElementTree.parse(path).getroot()
    header = TYPES[root.get("header_type", "UInt32")]
    arrays = {array.get("Name"): values(array, header) for array in root.iter("DataArray")}
    points = values(root.findall(".//Points/DataArray")[0], header).reshape(-1, 3)
    kind, count = int(arrays["types"][0]), len(arrays["types"])
    cells = points[arrays["connectivity"].astype(int).reshape(count, -1)]
    assert list(arrays["offsets"]) == [cells.shape[1] * (i + 1) for i in range(count)]
    for node, corners in enumerate(BETWEEN[kind], cells.shape[1] - len(BETWEEN[kind])):
        assert np.allclose(cells[:, node], cells[:, [int(corner) for corner in corners]].mean(axis=1))
    base = np.cross(cells[:, 1] - cells[:, 0], cells[:, 3] - cells[:, 0])
    volume = (base * (cells[:, 4] - cells[:, 0])).sum() if kind == 29 else base[:, 2].sum()
    return count, volume, arrays["velocity"][::3].max()


collection = Path(sys.argv[1])
print("t,cells,volume,u")
for entry in ElementTree.parse(collection).iter("DataSet"):
    print(entry.get("timestep"), *summary(collection.parent / entry.attrib["file"]), sep=",")
