"""sums.py KIND < TEXT: a row for each block of numbers in one of post's long outputs, with their count and two sums.

The second sum weights each number by its place, so it changes with their signs and their order.
"""

import collections
import math
import re
import sys

# Each pattern finds a block's name and its contents.
BLOCKS = {
    "dump": r"^([^\s#].*)\n((?:  .*\n)*)",
    "msh": r'^\$(Nodes|Elements|NodeData\n1\n"\w+")\n([^$]*)',
    "vtu": r'<DataArray [^>]*Name="(\w+)"[^>]*>([^<]*)',
    "gnuplot": r"^\$(c)\d+ << END\n([^$]*?)^END",
    "report": r'"name":"([^"]+)","points":(.*)',
}
NUMBER = r"-?\d+\.?\d*(?:e[-+]?\d+)?"


def main() -> None:
    kind = sys.argv[1]
    blocks: dict[str, list[float]] = collections.defaultdict(list)
    for name, contents in re.findall(BLOCKS[kind], sys.stdin.buffer.read().decode(), re.MULTILINE):
        is_text = kind == "dump" and name.split()[1] == "u1"
        words = list(contents.encode()) if is_text else re.findall(NUMBER, contents)
        blocks[" ".join(name.replace('"', "").split())] += [float(word) for word in words]
    print("block,count,sizes,weighted")
    for name, block in blocks.items():
        weighted = math.fsum(value * (2 + math.sin(k)) for k, value in enumerate(block))
        print(f"{name},{len(block)},{math.fsum(map(abs, block)):.13g},{weighted:.13g}")


if __name__ == "__main__":
    main()
