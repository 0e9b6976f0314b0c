objective: weighted-tardiness
jobs:
  zq7-bolt: {due: 30}
