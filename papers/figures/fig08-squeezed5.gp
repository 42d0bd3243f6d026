# The cavity's pressure with the mesh squeezed by 5%.
call "pressures.gp" "5" "1.05" squeezed
