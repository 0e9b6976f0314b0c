version: 2
objective: just-in-time
jobs:
  "@rush": {due: 100, window: 24}
  sleeve: {due: 16, window: 2}
