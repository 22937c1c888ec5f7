#!/bin/sh
# Usage: fuzz.sh DURATION [REGEXP]
# go test fuzzes one target at a time, so this finds them all and runs each in turn.
set -eu
go=${GO:-go}

listing=$($go test -list '^Fuzz' ./...) || { echo "$listing" >&2; exit 1; }
# The listing gives a package's targets and then the line "ok PACKAGE".
targets=$(echo "$listing" | awk -v only="${2:-}" '
	/^Fuzz/ && $1 ~ only { names[n++] = $1 }
	$1 == "ok" { for (i = 0; i < n; i++) print $2 ":" names[i]; n = 0 }')
[ -n "$targets" ] || { echo "fuzz: no target matches '${2:-}'" >&2; exit 1; }

failed=
for target in $targets; do
	echo "== $target"
	$go test -run '^$' -fuzz "^${target#*:}\$" -fuzztime "$1" "${target%:*}" || failed="$failed $target"
done
[ -z "$failed" ] || { echo "fuzz: failed:$failed" >&2; exit 1; }
