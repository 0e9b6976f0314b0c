# An hour spent cleaning the powder booth counts as much as 20 hours that an order lies in the shop.
version: 2
objective: {flow-time: 1, changeovers: 20}
