# The cavity's velocity through the squeeze of 5%.
call "profiles.gp" "5"
