objective: {flow-time: 1, changeovers: 10}
