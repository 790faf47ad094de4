# Objective value = 19
x 3
y 1
