# Die swell with viscosity 1/10, and the jet at Re 10.
call "swell.gp" "10" "10"
