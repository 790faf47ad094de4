#!/usr/bin/env bash
# Recompiles a folder as a Slurm job array, then merges the shards' reports in a job of its own.
#
#   slurm.sh IN OUT REPORTS SHARDS [options of batch]
#
# Run it on a login node. The folders and proof-recompiler must be visible on every node. It waits for the merge, and exits
# with the batch's code. Choose a partition, an account or a time with SBATCH_PARTITION, SBATCH_ACCOUNT and SBATCH_TIMELIMIT.
set -euo pipefail
if (($# < 4)); then
  echo "usage: $0 IN OUT REPORTS SHARDS [options of batch]" >&2
  exit 2
fi
input=$1 output=$2 reports=$3 shards=$4
shift 4

# A report left by an earlier run would hide a shard that dies in this one.
mkdir -p -- "$reports"
rm -f -- "$reports"/shard-*.json

# A task that is preempted and requeued carries on where it stopped.
array=$(sbatch --parsable --job-name recompile --array "1-$shards" --cpus-per-task "${CPUS_PER_SHARD:-2}" --requeue \
  --output "$reports/shard-%a.log" /dev/stdin "$input" "$output" "$reports" "$shards" "$@" <<'TASK'
#!/usr/bin/env bash
exec proof-recompiler batch "$1" -o "$2" --shard "$SLURM_ARRAY_TASK_ID/$4" --report "$3/shard-$SLURM_ARRAY_TASK_ID.json" \
  --jobs "$SLURM_CPUS_PER_TASK" "${@:5}"
TASK
)

# afterany, because a shard with a bad file exits non-zero and still has a report.
status=0
sbatch --wait --job-name merge-reports --dependency "afterany:${array%%;*}" --output "$reports/merge.log" /dev/stdin "$reports" <<'MERGE' || status=$?
#!/usr/bin/env bash
exec proof-recompiler merge-reports "$1"/shard-*.json --report "$1/all.json" --junit "$1/junit.xml"
MERGE
cat -- "$reports/merge.log"
exit "$status"
