# The cavity's velocity through the squeeze of 25%.
call "profiles.gp" "25"
