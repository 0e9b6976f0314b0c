# Tarnwick pays for every minute that an order is late, and most for the pumps.
# The casings and impellers are parts of those, so they need no date of their own.
version: 2                            # a date alone means by the end of that day
objective: weighted-tardiness
blur: {due: 8 h, weight: 1.5}
jobs:
  pump: {due: 2027-03-04, weight: 5}
  drive-shaft: {due: 2027-03-04, weight: 3}
  base-plate: {due: 2027-03-08, weight: 2}
  flange: {due: 2027-03-10}
