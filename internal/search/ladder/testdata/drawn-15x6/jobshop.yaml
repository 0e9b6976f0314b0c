version: 1
objective: energy
machines:
  m0: {start: 120, processing: 6, idle: 11.17}
  m1: {start: 163, processing: 5, idle: 11.27}
  m2: {start: 131, processing: 5, idle: 8.75}
  m3: {start: 133, processing: 7, idle: 13.11}
  m4: {start: 125, processing: 5, idle: 5.08}
  m5: {start: 170, processing: 5, idle: 12.86}
