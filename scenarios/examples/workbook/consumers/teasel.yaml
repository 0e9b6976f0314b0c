# Teasel fits shops overnight and stores nothing, so it wants each order on its day.
version: 2
consumer: Teasel Shopfitting
objective: just-in-time
blur: {due: 4, weight: 1.5}
jobs: teasel.csv
