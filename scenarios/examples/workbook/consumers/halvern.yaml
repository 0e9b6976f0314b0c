# The bodies and doors are parts of the cabinets, so they need no date.
version: 2
consumer: Halvern Lifts
objective: weighted-tardiness
blur: {due: 8, weight: 1.5}           # the shop learns each date only to within 8 hours
jobs:
  WO-103: {due: 2027-04-07, weight: 4}
  WO-104: {due: 2027-04-08, weight: 2}
  WO-105: {due: 2027-04-09}
