# The shop wants little work lying about on its floor, and few washes of the paint booth.
# A minute of changeover counts as much as 20 minutes that an order spends in the shop.
version: 2
objective: {flow-time: 1, changeovers: 20}
