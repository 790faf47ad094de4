\ Tables (x) and chairs (y) from 24 boards and 6 days. solver.vipr is a certificate about this model.
Maximize
 profit: 5 x + 4 y
Subject To
 wood: 6 x + 4 y <= 24
 labour: x + 2 y <= 6
Bounds
 x <= 4
 y <= 3
Generals
 x y
End
