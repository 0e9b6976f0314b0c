version: 1
objective: weighted-tardiness
jobs:
  j0: {due: 658, weight: 4}
  j6: {due: 1463, weight: 5}
  j7: {due: 2399, weight: 5}
  j8: {due: 2751, weight: 1}
