# yaml-language-server: $schema=../packages/jobs/job.schema.json
# Try --set sites=10, or --set U=16 for a single run.
title: The spin gap of a Hubbard ring closes as U grows
parameters: { sites: 6, U: 4 }
model:
  type: hubbard
  lattice: { shape: chain, size: [sites], boundary: periodic }
  t: 1
  U: U
tasks:
  - { type: eigenstates, count: 2 }
sweep:
  U: [0, 4, 8]
