# atspeed patterns 1
inputs q "b c" a
outputs q y q
# a comment
010 1x1 : 1x0
110 : 110
