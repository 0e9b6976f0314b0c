version: 2
objective: {weighted-tardiness: 1, late-jobs: 20}
jobs:
  pump: {due: 2027-01-04, weight: 3}
