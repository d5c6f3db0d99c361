# yaml-language-server: $schema=../packages/jobs/job.schema.json
# Bonds with a length and a kind select the Pariser-Parr recipe, which computes β from overlaps.
title: Acrolein from its bond lengths
model:
  type: ppp
  connectivity: [[C1, C2, 1.34, pi], [C2, C3, 1.47, pi], [C3, O4, 1.22, pi]]
  exponents: slater
tasks:
  - { type: eigenstates, count: 3 }
