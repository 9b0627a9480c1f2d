#!/usr/bin/env bash
# The Go binding, under the race detector.
# shellcheck source=tests/scripts/common.sh
source tests/scripts/common.sh
has "the Go tests" go cc pkg-config || exit 0
expect

cd bindings/go
# Go's build cache does not see a change to the header or to pkg-config's answer, but it does see this.
CGO_CFLAGS="-O2 -DRHETOR_STAGE=$( (cat "$stage/include/rhetor.h" && echo "$stage") | cksum | cut -d' ' -f1)"
export CGO_CFLAGS
go vet ./...
go test -race -count=1 -v . ./internal/leak
go run ./example | is_example_output

for release in ../../tests/compat/*/; do
  go vet "$release/client.go"
  go run "$release/client.go" ../../tests/data/models | diff - "$release/client.out"
done
