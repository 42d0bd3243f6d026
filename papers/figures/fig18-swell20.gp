# Die swell with viscosity 1/20, and the jet at Re 18.
call "swell.gp" "20" "18"
