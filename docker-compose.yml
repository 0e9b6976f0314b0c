# The example "demo", each party in a container of its own. Start it with deploy/up.sh.
# Only init sees every kit, and it has no network; the others mount just their own.

x-parley: &parley
  image: parley:local
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-member: &member
  <<: *parley
  depends_on:
    init: {condition: service_completed_successfully}

services:
  init:
    <<: *parley
    command: init /scenario --out /kits --broker-url tls://broker:4222 ${PARLEY_KIT_FLAGS:-}
    network_mode: none
    volumes:
      - ./scenarios/examples/demo:/scenario:ro
      - broker:/kits/broker
      - jobshop:/kits/jobshop
      - aerlo:/kits/consumers/aerlo
      - brimwell:/kits/consumers/brimwell
      - corvane:/kits/consumers/corvane
      - tally:/kits/tally
      - solver:/kits/solver

  broker:
    <<: *member
    command: broker /kit
    volumes: ["broker:/kit:ro"]

  jobshop:
    <<: *member
    command: jobshop /kit ${PARLEY_FLAGS:-}
    volumes: ["jobshop:/kit"]

  aerlo:
    <<: *member
    command: consumer /kit
    volumes: ["aerlo:/kit"]

  brimwell:
    <<: *member
    command: consumer /kit
    volumes: ["brimwell:/kit"]

  corvane:
    <<: *member
    command: consumer /kit
    volumes: ["corvane:/kit"]

  # It is called on only if PARLEY_FLAGS holds --blind.
  tally:
    <<: *member
    command: tally /kit --serve
    volumes: ["tally:/kit"]

  solver:
    <<: *member
    command: solver /kit
    volumes: ["solver:/kit:ro"]

volumes:
  broker:
  jobshop:
  aerlo:
  brimwell:
  corvane:
  tally:
  solver:
