# Die swell with viscosity 1, and the jet at Re 1.
call "swell.gp" "1" "1"
