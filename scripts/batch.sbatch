#!/bin/bash
# Solves a batch as a Slurm array, one shard for each task:
#
#   sbatch --array=0-15 scripts/batch.sbatch FOLDER INPUT... [OPTIONS OF fcd-cli batch]
#   fcd-cli merge FOLDER/shard-*.jsonl --output results.jsonl
#
# Submit it again, for all tasks or only those that merge reports, and each goes on where it
# stopped. FOLDER and the input must be on a file system that all nodes share. FCD_CLI names the
# program if it is not on the PATH.
#
#SBATCH --job-name=fcd-batch
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -euo pipefail

if [[ $# -lt 2 || -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
    echo "usage: sbatch --array=0-N batch.sbatch FOLDER INPUT... [OPTIONS]" >&2
    exit 2
fi
folder=$1
shift
mkdir -p -- "$folder"

# The first submission fixes the number of shards, so that a later one can name just a few tasks.
if [[ ! -s $folder/shard-count ]]; then
    echo $((SLURM_ARRAY_TASK_MAX + 1)) >"$folder/.count-$SLURM_ARRAY_TASK_ID"
    mv -- "$folder/.count-$SLURM_ARRAY_TASK_ID" "$folder/shard-count"
fi

exec "${FCD_CLI:-fcd-cli}" batch "$@" \
    --shard "$SLURM_ARRAY_TASK_ID/$(<"$folder/shard-count")" \
    --output "$folder/shard-$SLURM_ARRAY_TASK_ID.jsonl" --resume \
    --threads "${SLURM_CPUS_PER_TASK:-1}"
