# The cavity's pressure a step later, with the mesh restored.
call "pressures.gp" "25" "1.1" restored
