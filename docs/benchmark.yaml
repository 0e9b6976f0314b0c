# The grid behind the headline in performance.md. No setting of the search was chosen on these shops.
version: 1
mechanisms: [ladder, central, gdoa]
shops:
  - {jobs: 12, machines: 8, consumers: 3}
  - {jobs: 18, machines: 12, consumers: 4}
  - {jobs: 25, machines: 10, consumers: 6}
  - {jobs: 35, machines: 15, consumers: 8}
  - {jobs: 45, machines: 20, consumers: 12}
  - {jobs: 15, consumers: 3, real: true}
  - {jobs: 25, consumers: 4, real: true}
  - {jobs: 40, consumers: 5, real: true}
  - {jobs: 60, consumers: 6, real: true}
  - {jobs: 90, consumers: 8, real: true}
