#!/usr/bin/env bash
# Certifies one hard model as a Slurm job array, then writes the proof from the shards' parts in a job of its own.
#
#   certify-slurm.sh MODEL OUT CHECKPOINT SHARDS [options of certify]
#
# Run it on a login node. The files and proof-recompiler must be visible on every node. It waits for the last job, and exits with
# its code. Choose a partition, an account or a time with SBATCH_PARTITION, SBATCH_ACCOUNT and SBATCH_TIMELIMIT.
set -euo pipefail
if (($# < 4)); then
  echo "usage: $0 MODEL OUT CHECKPOINT SHARDS [options of certify]" >&2
  exit 2
fi
model=$1 output=$2 checkpoint=$3 shards=$4
shift 4
logs=${checkpoint%/}-logs
mkdir -p -- "$logs"

# A task that is preempted and requeued loses only the parts that it had in hand.
array=$(sbatch --parsable --job-name certify --array "1-$shards" --cpus-per-task "${CPUS_PER_SHARD:-2}" --requeue \
  --output "$logs/shard-%a.log" /dev/stdin "$model" "$output" "$checkpoint" "$shards" "$@" <<'TASK'
#!/usr/bin/env bash
exec proof-recompiler certify "$1" -o "$2" --checkpoint "$3" --shard "$SLURM_ARRAY_TASK_ID/$4" --jobs "$SLURM_CPUS_PER_TASK" "${@:5}"
TASK
)

# afterany, because this run searches whatever a failed shard has left out.
status=0
sbatch --wait --job-name certify-proof --dependency "afterany:${array%%;*}" --cpus-per-task "${CPUS_PER_SHARD:-2}" \
  --output "$logs/proof.log" /dev/stdin "$model" "$output" "$checkpoint" "$@" <<'PROOF' || status=$?
#!/usr/bin/env bash
exec proof-recompiler certify "$1" -o "$2" --checkpoint "$3" --jobs "$SLURM_CPUS_PER_TASK" "${@:4}"
PROOF
cat -- "$logs/proof.log"
exit "$status"
