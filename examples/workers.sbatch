#!/bin/bash
# Lends a SLURM allocation to a running seed: sbatch workers.sbatch HOST:PORT
# With a shared home folder the workers find the cluster's key by themselves.
#SBATCH --job-name=ahb
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=04:00:00
# A minute before the time limit, the workers hand their jobs back.
#SBATCH --signal=TERM@60
# A node that fails takes only its own worker with it.
#SBATCH --no-kill
set -euo pipefail

seed=${1:?Give the address of the seed as HOST:PORT}

# Whatever the site's defaults, the other workers go on when one ends for lack of jobs, is killed or loses its node.
srun --wait=0 --kill-on-bad-exit=0 --no-kill --cpus-per-task="$SLURM_CPUS_PER_TASK" \
  ahb worker --join "$seed" --jobs "$SLURM_CPUS_PER_TASK" --idle-exit 5m
