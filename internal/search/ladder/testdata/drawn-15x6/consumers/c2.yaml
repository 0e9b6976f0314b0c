version: 1
objective: weighted-tardiness
jobs:
  j0: {due: 764, weight: 1}
  j4: {due: 1274, weight: 3}
  j5: {due: 1965, weight: 4}
  j10: {due: 1839, weight: 2}
