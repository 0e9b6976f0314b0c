version: 2
machines: [saw, mill, lathe]
jobs:
  - {name: axle, consumer: acme, operations: [{machine: saw, duration: 3}, {machine: mill, duration: 4}, {machine: lathe, duration: 2}]}
  - {name: arm, consumer: acme, release: 6, operations: [{machine: saw, duration: 2}, {machine: lathe, duration: 3}]}
  - {name: zq7-bolt, consumer: borg, release: 6, operations: [{machine: saw, duration: 2}, {machine: lathe, duration: 3}]}
  - {name: rush, consumer: acme, release: 4, operations: [{machine: saw, duration: 1}, {machine: lathe, duration: 1}]}
downtime: [{machine: mill, from: 5, to: 9}]
