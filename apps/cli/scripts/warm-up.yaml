# The build runs this to find the code that is worth compiling ahead.
parameters: { count: 3 }
units: { energy: eV }
model:
  type: ppp
  connectivity:
    - [N1(2), C2]
    - [C2, C3]
    - [C3, C4]
    - [C4, C5]
  positions: [[0, 0, 0], [1.2, 0.7, 0], [2.4, 0, 0], [3.6, 0.7, 0], [4.8, 0, 0]]
tasks:
  - { type: eigenstates, count: count }
  - { type: eigenstates }
