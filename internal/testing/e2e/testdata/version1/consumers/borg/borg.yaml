objective: weighted-completion
jobs:
  bolt: {weight: 3}
  cog: {weight: 1}
