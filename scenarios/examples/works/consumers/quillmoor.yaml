# Quillmoor has promised its farmers a day. A broken promise costs it as much as a further day's delay.
version: 2
objective: {weighted-tardiness: 1, late-jobs: 1440}
blur: {due: 8 h, weight: 1.5}
jobs:
  hitch-bracket: {due: 2027-03-03, weight: 2}
  gear-blank: {due: 2027-03-04, weight: 3}
  roller: {due: 2027-03-05}
  wheel-hub: {due: 2027-03-09, weight: 2}
