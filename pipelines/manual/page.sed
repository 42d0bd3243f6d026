# Corrects some of the MathML that pandoc writes, so that a browser draws it as LaTeX would.

# Nabla and the Greek capitals are upright, and the script l is a letter.
s,<mi>(∇|[ΓΔΘΛΞΠΣΦΨΩ])</mi>,<mi mathvariant="normal">\1</mi>,g
s,<mo>ℓ</mo>,<mi>ℓ</mi>,g

# A norm's bars are fences, and not the sign for parallel lines.
s,(form="(pre|post)fix">)∥,\1‖,g

# A combining dot or tilde (U+0307, U+0303) has no width, so it is drawn off centre. Its spacing form is centred.
s,(<mo accent="true">)̇,\1˙,g
s,(<mo accent="true">)̃,\1˜,g
