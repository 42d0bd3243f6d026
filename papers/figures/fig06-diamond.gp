# The wedge mesh round a diamond that turns and moves.
call "turning.gp" diamond
