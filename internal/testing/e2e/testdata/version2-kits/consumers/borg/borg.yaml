version: 2
objective: weighted-tardiness
jobs:
  hub: {due: 2027-02-01}
