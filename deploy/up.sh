#!/usr/bin/env bash
# Builds the image, writes the kits, starts every party in its own container,
# and verifies the schedule that they sign. --discreet goes to the kits, and other arguments to the job shop:
#
#   deploy/up.sh --blind --seed 7
#
# The broker, the tally and the solver stay up until: docker compose down -v
set -euo pipefail
cd "$(dirname "$0")/.."

declare -a compose=(docker compose)
docker compose version >/dev/null 2>&1 || compose=(docker-compose)

mkdir -p deploy/build/kits/{broker,jobshop,tally,solver,consumers/{aerlo,brimwell,corvane}}
CGO_ENABLED=0 GOOS=linux go build -ldflags='-s -w' -o deploy/build/parley ./cmd/parley
docker build --quiet --tag parley:local --file Dockerfile deploy/build

export PARLEY_FLAGS="" PARLEY_KIT_FLAGS=""
declare flag
for flag; do
	if [[ $flag == --discreet ]]; then
		PARLEY_KIT_FLAGS=$flag
	else
		PARLEY_FLAGS+=" $flag"
	fi
done
"${compose[@]}" up --detach

declare shop status
shop=$("${compose[@]}" ps --all --quiet jobshop)
docker logs --follow "$shop"
status=$(docker wait "$shop")
[[ $status == 0 ]] || exit "$status"
docker run --rm --network none --volumes-from "$shop:ro" parley:local verify /kit /kit/out --keys /kit
echo "To fetch the result and the report: docker cp ${shop:0:12}:/kit/out ."
