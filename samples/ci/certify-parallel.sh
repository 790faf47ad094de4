#!/usr/bin/env bash
# Certifies one hard model in shards with GNU parallel, then writes the proof from their parts.
#
#   certify-parallel.sh MODEL OUT CHECKPOINT SHARDS [options of certify]
#
# The shards run on this machine, one for each core. To spread them over machines that share the folders:
#
#   PARALLEL='--sshloginfile hosts --workdir .' certify-parallel.sh ...
set -euo pipefail
if (($# < 4)); then
  echo "usage: $0 MODEL OUT CHECKPOINT SHARDS [options of certify]" >&2
  exit 2
fi
model=$1 output=$2 checkpoint=$3 shards=$4
shift 4

# A shard that dies costs only time, because the last run searches whatever is missing.
seq "$shards" | parallel --quote -I '@K@' \
  proof-recompiler certify "$model" -o "$output" --checkpoint "$checkpoint" --shard "@K@/$shards" --jobs 1 "$@" || true

proof-recompiler certify "$model" -o "$output" --checkpoint "$checkpoint" "$@"
