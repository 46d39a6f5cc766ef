#!/usr/bin/env bash
# Restores a folder as a Slurm array. Build first with ./mhdm --version, then:
#   sbatch examples/slurm-array.sh target/mhdm.jar FOLDER OUT [options]
# Submitting it again resumes. Change the array's size freely, but count it from 1.
#SBATCH --job-name=mhdm
#SBATCH --array=1-50
#SBATCH --cpus-per-task=4
#SBATCH --mem=8G
set -euo pipefail
export LC_ALL=C.UTF-8

jar=$1 folder=$2 out=$3
shift 3
exec java -Xmx6g -jar "$jar" deconvolve "$folder" -o "$out" --subfolders \
  --threads "$SLURM_CPUS_PER_TASK" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" "$@"
