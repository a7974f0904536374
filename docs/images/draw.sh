#!/bin/sh
# Redraws signalling.svg beside this script: the game above, and its team's DAG below.
# Needs tmecor and Graphviz on the PATH.
set -eu
folder=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

tmecor solve signalling --cert "$work/cert" >/dev/null
tmecor export signalling --format dot --cert "$work/cert" | dot >"$work/game.dot"
tmecor export signalling --format dot --cert "$work/cert" --dag max | dot >"$work/dag.dot"
gvpack -array_i1 -m30 "$work/game.dot" "$work/dag.dot" | neato -n2 -Gpad=0.2 -Tsvg -o "$folder/signalling.svg"
