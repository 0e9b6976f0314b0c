#!/usr/bin/env bash
# Builds a static binary for each platform, and SHA256SUMS, in a new folder:
#
#   deploy/release.sh [FOLDER]    # dist, at the top of the repository, by default
#
# Go stamps each binary with the commit's tag, or else its hash, which parley --version prints.
set -euo pipefail

declare -ra platforms=(linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64)

if (($# > 1)) || [[ ${1-} == -* ]]; then
	echo "usage: $0 [FOLDER]" >&2
	exit 2
fi

declare repository
repository=$(cd "$(dirname "$0")/.." && pwd)
declare -r folder=${1:-$repository/dist}
if [[ -e $folder ]]; then
	echo "$0: $folder exists; remove it, or name another folder" >&2
	exit 2
fi

# The folder appears only once it is complete. Until then its files stay
# outside the repository, where Go would take them for uncommitted changes.
declare staging
staging=$(mktemp -d)
trap 'rm -rf "$staging"' EXIT
mkdir "$staging/release"

declare platform os arch name
for platform in "${platforms[@]}"; do
	os=${platform%/*}
	arch=${platform#*/}
	name=parley-$os-$arch
	if [[ $os == windows ]]; then
		name+=.exe
	fi
	echo "Building $name"
	# Without cgo nothing links to a C library, and without paths the bytes do not depend on the checkout's place.
	CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -C "$repository" -buildvcs=true -trimpath -ldflags='-s -w' -o "$staging/release/$name" ./cmd/parley
done

declare -a checksum=(sha256sum)
command -v sha256sum >/dev/null || checksum=(shasum -a 256) # as on macOS
(cd "$staging/release" && "${checksum[@]}" parley-* >SHA256SUMS)

mkdir -p "$(dirname "$folder")"
mv "$staging/release" "$folder"
echo "Wrote $folder"
