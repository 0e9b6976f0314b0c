version: 2
objective: just-in-time
jobs:
  door: {due: 2027-02-09, weight: 4, early_weight: 0.5, window: 24}
