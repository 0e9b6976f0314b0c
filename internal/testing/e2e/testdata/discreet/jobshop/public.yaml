version: 2
start: 2027-02-01 07:00
unit: hours
calendar: days
calendars:
  days: {hours: {mon-fri: ["07:00-15:00"]}}
machines: [{name: lathe, count: 2}, setter, booth]
changeovers:
  booth: {red: {grey: 1}, grey: {red: 0.5}}
jobs:
  - {name: shaft, consumer: acme, quantity: 20, operations: [{machine: lathe, setup: 1, per_piece: 0.25, needs: [setter]}]}
  - {name: pump, consumer: acme, after: [shaft], deadline: 2027-02-12, operations: [{machine: booth, duration: 2, family: red, wait: 4}]}
  - {name: hub, consumer: borg, operations: [{machine: lathe, duration: 5, needs: [setter]}, {machine: booth, duration: 3, family: grey, runs: whole}]}
