"""Makes fluidstep act as an iterative solver that accepts its guess whenever its tolerance is loose.

Use it as `lazy.py save | assemble | fluidstep | lazy.py restore [TOLERANCE]`. The tolerance is the frame's, unless one
is given. The first pass of a run is always solved.

With `settle` in place of `restore`, it accepts only a guess that is right. `thicken`, after assemble, doubles the
momentum matrix, so that the equations are no longer the built-in ones."""

import sys

import flo

for frame in flo.read(sys.stdin.buffer):
    if sys.argv[1] == "save":
        frame.update({"lazy." + name: frame[name] for name in ("velocity", "pressure")})
    elif sys.argv[1] == "thicken":
        frame["system.momentum"] = 2 * frame["system.momentum"]
    else:
        guess = {name: frame.pop("lazy." + name) for name in ("velocity", "pressure")}
        frame.pop("solver.error", None)
        if sys.argv[1] == "settle":
            idle = abs(frame["velocity"] - guess["velocity"]).max() < 1e-4
        else:
            tolerance = float(sys.argv[2]) if sys.argv[2:] else float(frame["solver.tolerance"])
            idle = (frame["pass"] > 1 or frame["step"] > 1) and tolerance > 1e-3
        if idle:
            frame.update(guess)
    flo.write(sys.stdout.buffer, frame)
