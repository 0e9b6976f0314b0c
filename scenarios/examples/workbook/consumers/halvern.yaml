# The bodies and doors are parts of the cabinets, so they need no date.
version: 2
consumer: Halvern Lifts
objective: weighted-tardiness
jobs:
  WO-103: {due: 2027-04-07, weight: 4}
  WO-104: {due: 2027-04-08, weight: 2}
  WO-105: {due: 2027-04-09}
