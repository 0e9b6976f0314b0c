objective: weighted-tardiness
jobs:
  axle: {due: 5, weight: 2}
