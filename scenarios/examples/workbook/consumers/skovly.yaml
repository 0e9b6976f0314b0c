# A late order misses its ship, however little it is late.
version: 2
consumer: Skovly Marine
objective: {late-jobs: 24, weighted-tardiness: 1}
blur: {due: 8, weight: 1.5}
jobs:
  WO-106: {due: 2027-04-08, weight: 3}
  WO-107: {due: 2027-04-06, weight: 2}
  WO-108: {due: 2027-04-13}
