version: 2
objective: {maximum-tardiness: 1, late-jobs: 8}
jobs:
  lid: {due: 2027-02-02 12:00, weight: 2}
