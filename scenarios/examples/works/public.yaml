# A small metalworks, with two weeks of orders from three customers.
# Every party sees this file. Due dates and wishes are in the private files.
version: 2
start: 2027-03-01 07:00               # a Monday
unit: minutes

calendar: days                        # for every machine that names no other
calendars:
  days:
    hours:
      mon-thu: ["07:00-12:00", "12:30-16:00"]
      fri: ["07:00-13:00"]

machines:
  - saw
  - {name: lathe, count: 2}           # lathe-1 and lathe-2
  - mill
  - welder
  - furnace
  - paint
  - bench
  - inspection
  - setter                            # a person, whom the difficult turning needs
  - {name: plater, count: unlimited, calendar: always}   # another firm, which takes any number of lots

changeovers:                          # the booth must be washed before a lighter colour
  paint:
    white: {blue: 15, black: 15}
    blue: {white: 60, black: 15}
    black: {white: 90, blue: 60}

downtime:
  - {machine: lathe-2, from: 2027-03-03 07:00, to: 2027-03-03 12:00}   # a service

# An operation's work is duration + setup + quantity × per_piece.
# It pauses outside working hours, unless it runs whole or unattended.
jobs:
  # Tarnwick builds pumps.
  - name: pump-casing
    consumer: tarnwick
    quantity: 20
    operations:
      - {machine: saw, setup: 15, per_piece: 4}
      - {machine: lathe, setup: 45, per_piece: 14, needs: [setter]}
      - {machine: mill, setup: 40, per_piece: 12}
  - name: pump-impeller
    consumer: tarnwick
    quantity: 20
    operations:
      - {machine: saw, setup: 10, per_piece: 2}
      - {machine: lathe, setup: 30, per_piece: 10}
      - {machine: mill, setup: 45, per_piece: 9}
  - name: pump
    consumer: tarnwick
    quantity: 20
    after: [pump-casing, pump-impeller]   # an assembly of these two parts
    operations:
      - {machine: bench, setup: 20, per_piece: 12}
      - {machine: paint, duration: 120, family: blue, runs: whole, wait: 240}   # then it dries
      - {machine: inspection, setup: 15, per_piece: 4}
  - name: drive-shaft
    consumer: tarnwick
    quantity: 40
    operations:
      - {machine: saw, setup: 10, per_piece: 2}
      - {machine: lathe, setup: 40, per_piece: 11, needs: [setter]}
      - {machine: mill, setup: 30, per_piece: 5}
      - {machine: furnace, duration: 480, runs: unattended, wait: 120}   # it may run into the night
      - {machine: inspection, setup: 15, per_piece: 2}
  - name: base-plate
    consumer: tarnwick
    quantity: 12
    operations:
      - {machine: saw, setup: 15, per_piece: 8}
      - {machine: welder, setup: 30, per_piece: 25}
      - {machine: mill, setup: 40, per_piece: 20}
      - {machine: paint, duration: 90, family: black, runs: whole, wait: 240}
  - name: flange
    consumer: tarnwick
    quantity: 60
    release: 2027-03-03 07:00         # the steel comes on Wednesday
    operations:
      - {machine: saw, setup: 10, per_piece: 2}
      - alternatives:
          - {machine: lathe, setup: 30, per_piece: 8}
          - {machine: mill, setup: 30, per_piece: 6}
      - {machine: plater, duration: 2880}   # two days, there and back
      - {machine: inspection, setup: 10, per_piece: 1}

  # Ovrelle assembles hospital beds.
  - name: bed-frame
    consumer: ovrelle
    quantity: 15
    operations:
      - {machine: saw, setup: 15, per_piece: 10}
      - {machine: welder, setup: 40, per_piece: 30}
      - {machine: paint, duration: 180, family: white, runs: whole, wait: 240}
      - {machine: inspection, setup: 10, per_piece: 4}
  - name: castor-pin
    consumer: ovrelle
    quantity: 120
    operations:
      - {machine: saw, setup: 10, per_piece: 0.5}
      - {machine: lathe, setup: 30, per_piece: 4}
      - {machine: plater, duration: 2880}
      - {machine: inspection, setup: 15, per_piece: 0.5}
  - name: hinge-block
    consumer: ovrelle
    quantity: 60
    operations:
      - {machine: saw, setup: 10, per_piece: 1.5}
      - {machine: mill, setup: 45, per_piece: 7}
      - {machine: paint, duration: 60, family: white, runs: whole, wait: 240}
      - {machine: inspection, setup: 10, per_piece: 1}
  - name: side-rail
    consumer: ovrelle
    quantity: 30
    operations:
      - {machine: saw, setup: 10, per_piece: 3}
      - {machine: mill, setup: 30, per_piece: 6}
      - {machine: welder, setup: 30, per_piece: 12}
      - {machine: paint, duration: 120, family: white, runs: whole, wait: 240}

  # Quillmoor repairs farm machinery.
  - name: gear-blank
    consumer: quillmoor
    quantity: 25
    operations:
      - {machine: saw, setup: 15, per_piece: 4}
      - {machine: lathe, setup: 45, per_piece: 12, needs: [setter]}
      - {machine: mill, setup: 60, per_piece: 14}
      - {machine: furnace, duration: 360, runs: unattended, wait: 120}
      - {machine: inspection, setup: 15, per_piece: 3}
  - name: hitch-bracket
    consumer: quillmoor
    quantity: 30
    operations:
      - {machine: saw, setup: 10, per_piece: 3}
      - {machine: mill, setup: 30, per_piece: 8}
      - {machine: welder, setup: 30, per_piece: 10}
      - {machine: paint, duration: 90, family: black, runs: whole, wait: 240}
  - name: roller
    consumer: quillmoor
    quantity: 16
    operations:
      - {machine: saw, setup: 15, per_piece: 5}
      - {machine: welder, setup: 20, per_piece: 15}
      - {machine: lathe, setup: 40, per_piece: 22}
      - {machine: paint, duration: 60, family: blue, runs: whole, wait: 240}
  - name: wheel-hub
    consumer: quillmoor
    quantity: 24
    operations:
      - {machine: saw, setup: 15, per_piece: 4}
      - {machine: lathe, setup: 45, per_piece: 16, needs: [setter]}
      - {machine: mill, setup: 35, per_piece: 9}
      - {machine: paint, duration: 75, family: black, runs: whole, wait: 240}
      - {machine: inspection, setup: 10, per_piece: 2}
