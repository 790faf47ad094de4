\ A colouring of the pairs of six points with no triangle of one colour. The variable pIJ is 1 where the pair I, J is red.
Minimize
  nothing: 0 p01 + 0 p02 + 0 p03 + 0 p04 + 0 p05 + 0 p12 + 0 p13 + 0 p14 + 0 p15 + 0 p23 + 0 p24 + 0 p25 + 0 p34 + 0 p35 + 0 p45
Subject To
  not_red_012: p01 + p02 + p12 <= 2
  not_blue_012: p01 + p02 + p12 >= 1
  not_red_013: p01 + p03 + p13 <= 2
  not_blue_013: p01 + p03 + p13 >= 1
  not_red_014: p01 + p04 + p14 <= 2
  not_blue_014: p01 + p04 + p14 >= 1
  not_red_015: p01 + p05 + p15 <= 2
  not_blue_015: p01 + p05 + p15 >= 1
  not_red_023: p02 + p03 + p23 <= 2
  not_blue_023: p02 + p03 + p23 >= 1
  not_red_024: p02 + p04 + p24 <= 2
  not_blue_024: p02 + p04 + p24 >= 1
  not_red_025: p02 + p05 + p25 <= 2
  not_blue_025: p02 + p05 + p25 >= 1
  not_red_034: p03 + p04 + p34 <= 2
  not_blue_034: p03 + p04 + p34 >= 1
  not_red_035: p03 + p05 + p35 <= 2
  not_blue_035: p03 + p05 + p35 >= 1
  not_red_045: p04 + p05 + p45 <= 2
  not_blue_045: p04 + p05 + p45 >= 1
  not_red_123: p12 + p13 + p23 <= 2
  not_blue_123: p12 + p13 + p23 >= 1
  not_red_124: p12 + p14 + p24 <= 2
  not_blue_124: p12 + p14 + p24 >= 1
  not_red_125: p12 + p15 + p25 <= 2
  not_blue_125: p12 + p15 + p25 >= 1
  not_red_134: p13 + p14 + p34 <= 2
  not_blue_134: p13 + p14 + p34 >= 1
  not_red_135: p13 + p15 + p35 <= 2
  not_blue_135: p13 + p15 + p35 >= 1
  not_red_145: p14 + p15 + p45 <= 2
  not_blue_145: p14 + p15 + p45 >= 1
  not_red_234: p23 + p24 + p34 <= 2
  not_blue_234: p23 + p24 + p34 >= 1
  not_red_235: p23 + p25 + p35 <= 2
  not_blue_235: p23 + p25 + p35 >= 1
  not_red_245: p24 + p25 + p45 <= 2
  not_blue_245: p24 + p25 + p45 >= 1
  not_red_345: p34 + p35 + p45 <= 2
  not_blue_345: p34 + p35 + p45 >= 1
Binary
  p01 p02 p03 p04 p05 p12 p13 p14 p15 p23 p24 p25 p34 p35 p45
End
