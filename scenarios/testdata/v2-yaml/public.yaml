version: 2
start: 2027-02-01 06:30
unit: hours
calendar: early
calendars:
  early:
    hours: {mon-thu: ["06:00-10:00", "10:30-14:30"], fri: "06:00-12:00"}
    closed: [2027-02-03, {from: 2027-02-15, to: 2027-02-16}]
    overtime: [{from: 2027-02-06 08:00, to: 2027-02-06 11:00}]
  late:
    hours: {mon-fri: ["21:00-05:00"]}
machines:
  - booth
  - fitter
  - {name: press, count: 2}
  - {name: oven, calendar: late}
  - {name: galvaniser, count: unlimited, calendar: always}
changeovers:
  booth: {red: {grey: 0.75}, grey: {red: 0.25}}
transport:
  press: {galvaniser: 2}
downtime:
  - {machine: press-2, from: 2027-02-02 06:00, to: 2027-02-02 09:00}
jobs:
  - name: door
    consumer: acme
    after: [hinge]
    deadline: 2027-02-12
    operations:
      - {machine: booth, duration: 1.5, family: red, runs: whole, wait: 3}
      - {machine: oven, duration: 9, runs: unattended}
  - name: hinge
    consumer: acme
    quantity: 30
    operations:
      - {machine: press, setup: 0.5, per_piece: 0.05, needs: [fitter]}
      - {machine: galvaniser, duration: 24}
  - name: lid
    consumer: borg
    release: 2027-02-02 06:00
    operations:
      - alternatives: [{machine: press, duration: 1}, {machine: fitter, duration: 2, setup: 0.25}]
      - {machine: booth, duration: 1, family: grey}
