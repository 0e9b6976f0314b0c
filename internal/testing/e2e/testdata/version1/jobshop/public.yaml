# Small enough to work out on paper: both consumers want the saw first.
version: 1
machines: [saw, mill]
jobs:
  - name: axle
    consumer: acme
    operations:
      - {machine: saw, duration: 3}
      - {machine: mill, duration: 2}
  - name: bolt
    consumer: borg
    operations:
      - {machine: saw, duration: 2}
      - {machine: mill, duration: 4}
  - name: cog
    consumer: borg
    operations:
      - {machine: mill, duration: 2}
      - {machine: saw, duration: 1}
