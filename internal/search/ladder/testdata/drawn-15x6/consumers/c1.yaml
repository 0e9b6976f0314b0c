version: 1
objective: weighted-completion
jobs:
  j2: {weight: 3}
  j3: {weight: 2}
  j9: {weight: 2}
  j12: {weight: 5}
