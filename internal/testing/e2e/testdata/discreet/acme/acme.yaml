version: 2
objective: just-in-time
jobs:
  pump: {due: 2027-02-08, window: 12}
