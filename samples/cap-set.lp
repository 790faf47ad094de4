\ The cap set problem in the plane over the field of three elements: choose as many of
\ the nine points as possible, with no three on a line.
Maximize
  size: a1 + a2 + a3 + b1 + b2 + b3 + c1 + c2 + c3
Subject To
  row1: a1 + a2 + a3 <= 2
  row2: b1 + b2 + b3 <= 2
  row3: c1 + c2 + c3 <= 2
  column1: a1 + b1 + c1 <= 2
  column2: a2 + b2 + c2 <= 2
  column3: a3 + b3 + c3 <= 2
  falling1: a1 + b2 + c3 <= 2
  falling2: a2 + b3 + c1 <= 2
  falling3: a3 + b1 + c2 <= 2
  rising1: a1 + b3 + c2 <= 2
  rising2: a2 + b1 + c3 <= 2
  rising3: a3 + b2 + c1 <= 2
Binary
  a1 a2 a3 b1 b2 b3 c1 c2 c3
End
