# atspeed patterns 2
chain-test
group "static c" static
inputs a pad pad$released p q r s t
outputs pad y p q r s t
0010x101 : 001x1xx
group "static k" static
inputs a pad pad$released p q r s t
outputs pad y p q r s t
00100x11 : 1xxxxx0
group "static trailing-edges" static
inputs a pad pad$released p q r s t
outputs pad y p q r s t
0x111x11 : 1xx0xxx
group "at-speed c" capture
inputs a pad pad$released p q r s t
outputs pad y p q r s t
00101x00 0110x100 : x00x100
group "at-speed c:trailing" capture
inputs a pad pad$released p q r s t
outputs pad y p q r s t
0111x000 111xxx00 : x0xxx00
group "at-speed k" capture
inputs a pad pad$released p q r s t
outputs pad y p q r s t
1001x1x0 1111x111 : 101x101
reset "at-speed c" rn
inputs a pad pad$released p q r s t
outputs pad y p q r s t
11111111 : xx00110
