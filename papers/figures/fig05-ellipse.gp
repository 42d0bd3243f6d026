# The wedge mesh round an ellipse that turns and moves.
call "turning.gp" ellipse
