version: 2
objective: {energy: 0.5, changeovers: 10, flow-time: 1}
machines:
  booth: {start: 5, processing: 2, idle: 1}
  fitter: {start: 0, processing: 0, idle: 0}
  galvaniser: {start: 0, processing: 1, idle: 0}
  oven: {start: 90, processing: 12, idle: 4}
  press: {start: 20, processing: 3, idle: 1.5}
