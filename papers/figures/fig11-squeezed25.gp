# The cavity's pressure with the mesh squeezed by 25%.
call "pressures.gp" "25" "1.05" squeezed
