version: 1
objective: makespan
