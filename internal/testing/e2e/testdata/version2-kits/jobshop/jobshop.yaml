objective: flow-time
