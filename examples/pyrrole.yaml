# yaml-language-server: $schema=../packages/jobs/job.schema.json
# N1(3) is a nitrogen with three neighbours. It gives two electrons, so the ring has six.
title: Pyrrole, solved and exported
units: { length: angstrom, energy: eV }
model:
  type: ppp
  connectivity: [[N1(3), C2], [C2, C3], [C3, C4], [C4, C5], [C5, N1(3)]]
  positions:
    - [0, 1.119, 0]
    - [1.121, 0.331, 0]
    - [0.709, -0.988, 0]
    - [-0.709, -0.988, 0]
    - [-1.121, 0.331, 0]
tasks:
  - { type: integrals, symmetry: 8 }
  - { type: eigenstates, count: 4 }
  - { type: export, path: output/pyrrole.fcidump }
  - { type: export, path: output/pyrrole.npz }
