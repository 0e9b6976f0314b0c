# Ovrelle has no room to store parts, so it wants each order neither early nor late.
# Any time in the 1440 minutes of the due day will do.
version: 2
objective: just-in-time
blur: {due: 8 h, weight: 1.5}         # the shop learns each date only to within 8 hours
jobs:
  hinge-block: {due: 2027-03-03, weight: 4, early_weight: 1, window: 1440}
  bed-frame: {due: 2027-03-05, weight: 4, early_weight: 2, window: 1440}
  castor-pin: {due: 2027-03-09, weight: 3, early_weight: 1, window: 1440}
  side-rail: {due: 2027-03-11, weight: 3, early_weight: 2, window: 1440}
