version: 1
objective: weighted-completion
jobs:
  j1: {weight: 2}
  j3: {weight: 1}
  j5: {weight: 4}
  j9: {weight: 1}
