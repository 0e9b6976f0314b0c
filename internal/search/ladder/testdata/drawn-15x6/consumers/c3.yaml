version: 1
objective: weighted-earliness
jobs:
  j7: {due: 1763, weight: 2}
  j8: {due: 1005, weight: 5}
  j11: {due: 1699, weight: 5}
