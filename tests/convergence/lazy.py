"""Makes fluidstep act as an iterative solver that accepts its guess whenever its tolerance is loose.

Use it as `lazy.py save | assemble | fluidstep | lazy.py restore [TOLERANCE]`. The tolerance is the frame's, unless one
is given. The first pass is always solved."""

import sys

import flo

for frame in flo.read(sys.stdin.buffer):
    if sys.argv[1] == "save":
        frame.update({"lazy." + name: frame[name] for name in ("velocity", "pressure")})
    else:
        guess = {name: frame.pop("lazy." + name) for name in ("velocity", "pressure")}
        tolerance = float(sys.argv[2]) if sys.argv[2:] else float(frame["solver.tolerance"])
        del frame["solver.error"]
        if frame["pass"] > 1 and tolerance > 1e-3:
            frame.update(guess)
    flo.write(sys.stdout.buffer, frame)
