#!/usr/bin/env bash
# Recompiles a folder in shards with GNU parallel, then merges their reports.
#
#   parallel.sh IN OUT REPORTS SHARDS [options of batch]
#
# The shards run on this machine, one for each core. To spread them over machines that share the folders:
#
#   PARALLEL='--sshloginfile hosts --workdir .' parallel.sh ...
set -euo pipefail
if (($# < 4)); then
  echo "usage: $0 IN OUT REPORTS SHARDS [options of batch]" >&2
  exit 2
fi
input=$1 output=$2 reports=$3 shards=$4
shift 4

# A report left by an earlier run would hide a shard that dies in this one.
rm -f -- "$reports"/shard-*.json

# parallel exits with the number of failed shards. The merge gives the batch's own exit code, and notices a missing shard.
seq "$shards" | parallel --quote -I '@K@' \
  proof-recompiler batch "$input" -o "$output" --shard "@K@/$shards" --report "$reports/shard-@K@.json" --jobs 1 --quiet "$@" >/dev/null || true

proof-recompiler merge-reports "$reports"/shard-*.json --report "$reports/all.json" --junit "$reports/junit.xml"
