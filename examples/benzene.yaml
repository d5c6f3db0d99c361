# yaml-language-server: $schema=../packages/jobs/job.schema.json
# 400 states. Degenerate levels are listed once for each member.
title: Benzene in the Pariser-Parr-Pople model
units: { length: angstrom, energy: eV }
model:
  type: ppp
  connectivity:
    - [C1, C2]
    - [C2, C3]
    - [C3, C4]
    - [C4, C5]
    - [C5, C6]
    - [C6, C1]
  positions:
    - [-1.2098374891, 0.6985, 0]
    - [0, 1.397, 0]
    - [1.2098374891, 0.6985, 0]
    - [1.2098374891, -0.6985, 0]
    - [0, -1.397, 0]
    - [-1.2098374891, -0.6985, 0]
tasks:
  - { type: eigenstates, count: 8 }
