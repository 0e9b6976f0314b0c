# The shop of ../works on Tuesday morning: a lathe is down, and borg has cancelled one order and placed another.
version: 2
start: 2027-01-04 08:00
unit: hours
calendar: days
calendars:
  days: {hours: {mon-fri: ["08:00-16:00"]}}
machines:
  - {name: lathe, count: 2}
  - setter
  - paint
  - {name: coater, count: unlimited, calendar: always}
changeovers:
  paint: {white: {black: 2}}
downtime:
  - {machine: lathe-2, from: 2, to: 4}
  - {machine: lathe-1, from: 25, to: 27}
jobs:
  - name: "00123"
    consumer: acme
    quantity: 10
    operations:
      - {machine: lathe, setup: 2, per_piece: 0.8, needs: [setter]}
      - {machine: paint, duration: 5, family: white, wait: 3}
  - name: pump
    consumer: acme
    after: ["00123"]
    operations:
      - {machine: lathe, duration: 2}
  - name: "@rush"
    consumer: borg
    operations:
      - {machine: paint, duration: 1, family: white}
  - name: sleeve
    consumer: borg
    operations:
      - {machine: coater, duration: 10}
