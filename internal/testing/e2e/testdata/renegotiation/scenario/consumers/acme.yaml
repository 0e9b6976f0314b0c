objective: weighted-tardiness
jobs:
  axle: {due: 9}
  arm: {due: 11, weight: 9}
  rush: {due: 6, weight: 5}
