#!/bin/bash
# One cmst search as a SLURM job that saves and requeues itself until the search is over.
#
#   sbatch [SBATCH_OPTION...] cmst.sbatch [SETTING=VALUE...] PREFIX FILE [SOLVE_OPTION...]
#
# The checkpoint is PREFIX.ckpt and the result PREFIX.json. In a job array, {task} in an argument
# stands for the task's index. cmst-submit fills all this in.
#
#   sbatch --array=1-N cmst.sbatch CMST_QUEUE=FILE FOLDER CASES [BATCH_OPTION...]
#
# In this form task K makes one run of `cmst batch`, called in FOLDER: the one that line K of FILE
# names. FILE holds what `cmst batch --prepare` printed, and lies in the batch's folder of runs.
#
# The settings may also be in the environment, but that does not arrive under --export=NONE.
#
#   CMST            the program; default: cmst, on the PATH
#   CMST_LAUNCHER   srun (default), mpirun or mpiexec, or the path of one
#   CMST_PATIENCE   the seconds that the ranks get to stop after the warning; default: 90
#   SLURM_MPI_TYPE  how srun starts MPI; default: pmix
#
#SBATCH --job-name=cmst
#SBATCH --requeue
#SBATCH --open-mode=append
# Only with B: does the warning arrive under both launchers: it comes to this script.
#SBATCH --signal=B:USR1@120
set -u

readonly failed=1 bad_input=2 interrupted=75 cannot_execute=126 not_found=127
readonly killed=137 killed_by_warning=138 ended_by_term=143 most_idle_runs=3 most_tries=5

log() { printf '[%(%F %T)T] cmst job: %s\n' -1 "$*"; }

# Ends with the given exit code, and without requeuing.
finish() {
  log "$2"
  rm -f -- "$idle_runs"
  # A batch shows this as the run's error, unless the run has given its own.
  if [[ ${CMST_QUEUE:-} && ! -e $prefix.error && ! -e $prefix.json ]] && (($1 != interrupted)); then
    echo "$2" >"$prefix.error"
  fi
  exit "$1"
}

# requeue REASON [Incomplete]: with that word, SLURM leaves alone a job that it has just ended.
requeue() {
  log "$1; requeuing"
  # Requeuing ends all of the job's processes with TERM, and sometimes scontrol before it returns.
  scontrol requeue "${@:2}" "$job" || (($? == ended_by_term)) ||
    finish "$interrupted" "could not requeue; the same command resumes the search"
  exit "$interrupted"
}

saved() { "$cmst" status "$prefix.ckpt" --json 2>/dev/null; }
# What changes in the checkpoint when the search gets any further.
progress() { saved | grep -oE '"(nodes|lower_bound|cost)": *[^,}]*'; }

# Whether SLURM's record of this job matches a pattern.
job_has() { scontrol show job "$job" 2>/dev/null | grep -qE "(^| )$1"; }

# Not every way to size a job sets SLURM_NTASKS. The other variable reads like 8(x2),3.
count_tasks() {
  local sum=${SLURM_TASKS_PER_NODE:-1}
  sum=${sum//(x/*(}
  echo "${SLURM_NTASKS:-$((${sum//,/+}))}"
}

# shellcheck disable=SC2317 # The trap below calls it.
on_warning() {
  log "the time limit is near; saving"
  warned=1
  if [[ $launcher_id ]]; then warn_launcher; fi
}

warn_launcher() {
  [[ $launcher_children ]] || launcher_children=$(pgrep -P "$launcher_id" 2>/dev/null)
  kill -USR1 "$launcher_id" 2>/dev/null
}

# outlast NAME ID: waits for a process that has been warned, and kills it at the deadline.
outlast() {
  # One whose parent has died may stay a zombie.
  while [[ $(cat "/proc/$2/stat" 2>/dev/null) == *') '[!Z]' '* ]]; do
    if ((SECONDS > deadline)); then
      log "$1 does not end; killing it"
      kill -KILL "$2"
      break
    fi
    sleep 0.2
  done
}

# Runs the launcher and sets `status`. One that waits for a dead node must not use up the job's time.
launch() {
  "$@" &
  launcher_id=$! launcher_children=''
  # A warning that came just now found no launcher to pass it to.
  if [[ $warned ]]; then warn_launcher; fi
  # A signal ends `wait` early; once the launcher is gone, one more gives its own exit code.
  while [[ -z $warned ]] && kill -0 "$launcher_id" 2>/dev/null; do wait "$launcher_id"; done
  local deadline=$((SECONDS + ${CMST_PATIENCE:-90})) child
  outlast "${1##*/}" "$launcher_id"
  wait "$launcher_id"
  status=$?
  launcher_id=
  # A launcher that is a script, as Intel's mpirun is, dies of the warning and leaves the real one.
  if ((status == killed_by_warning)) && [[ $launcher_children ]]; then
    for child in $launcher_children; do kill -USR1 "$child" 2>/dev/null; done
    for child in $launcher_children; do outlast "what ${1##*/} started" "$child"; done
    status=$interrupted
  fi
}

# SLURM sends TERM to the ranks itself. This script only has to outlive them while they save.
launcher_id='' launcher_children='' warned='' terminated=''
trap on_warning USR1 USR2 XCPU
trap 'terminated=1' TERM

while [[ ${1:-} =~ ^(CMST|CMST_LAUNCHER|CMST_PATIENCE|CMST_QUEUE|SLURM_MPI_TYPE)= ]]; do
  export "${1?}"
  shift
done
if (($# < 2)) || [[ -z ${SLURM_JOB_ID:-} ]]; then
  echo "usage: sbatch [SBATCH_OPTION...] cmst.sbatch [SETTING=VALUE...] PREFIX FILE" \
    "[SOLVE_OPTION...]" >&2
  exit "$bad_input"
fi
job=$SLURM_JOB_ID
if [[ ${SLURM_ARRAY_TASK_ID:-} ]]; then
  # One task's own id is also the whole array's, and would requeue all of it.
  job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
  [[ ${CMST_QUEUE:-} ]] || set -- "${@//\{task\}/$SLURM_ARRAY_TASK_ID}"
fi
if [[ ${CMST_QUEUE:-} ]]; then
  name=$(sed -n "${SLURM_ARRAY_TASK_ID:-1}p" "$CMST_QUEUE") && [[ $name ]] && cd -- "$1" ||
    exit "$bad_input"
  prefix=${CMST_QUEUE%/*}/$name
  exec >>"$prefix.log" 2>&1
  search=(batch --run "$name" "${@:2}")
else
  prefix=$1
  [[ $prefix == /* ]] || prefix=./$prefix
  search=(solve --checkpoint "$prefix.ckpt" --output "$prefix.json" "${@:2}")
fi
idle_runs=$prefix.idle-runs
run=$((${SLURM_RESTART_COUNT:-0} + 1))
cmst=${CMST:-cmst}
launcher=("${CMST_LAUNCHER:-srun}")
launcher_name=${launcher[0]##*/}
cores=${SLURM_CPUS_PER_TASK:-1}
case $launcher_name in
  srun)
    # Otherwise the other ranks would wait for ever for one that died alone on its node.
    launcher+=(--mpi="${SLURM_MPI_TYPE:-pmix}" --kill-on-bad-exit=1)
    # From SLURM 22.05 on, srun does not take this from the job.
    if ((cores > 1)); then launcher+=(--cpus-per-task="$cores"); fi
    ;;
  mpirun | mpiexec | mpirun.* | mpiexec.*)
    launcher+=(-np "$(count_tasks)")
    # Open MPI would bind all threads of a rank to one core. Intel's binds them to several.
    if ((cores > 1)) && [[ ! ${I_MPI_ROOT:-} ]]; then launcher+=(--bind-to none); fi
    ;;
  *) finish "$bad_input" "CMST_LAUNCHER is '$CMST_LAUNCHER', but must be srun or mpirun, or else mpiexec" ;;
esac
[[ ${CMST_PATIENCE:-0} =~ ^(0|[1-9][0-9]*)$ ]] ||
  finish "$bad_input" "CMST_PATIENCE is '$CMST_PATIENCE', but must be a whole number of seconds"
for program in "$cmst" "${launcher[0]}"; do
  command -v -- "$program" >/dev/null || finish "$not_found" "cannot find $program; not requeued"
done
# The ranks get this script's environment, also if it got none from sbatch.
export SLURM_EXPORT_ENV=ALL

log "run $run of job $job, with $(count_tasks) tasks on ${SLURM_JOB_NODELIST:-this node}"
if rm -- "$prefix.$job-run$((run - 1))" 2>/dev/null; then
  log "run $((run - 1)) was cut off, as when its first node fails"
fi
before=$(progress)

# A launcher's exit code proves nothing: srun gives 1 for a solver that failed and for one that was
# killed, and can give 0 for ranks that it lost or never started. So rank 0 notes in this file how
# far it has come, and at last its own exit code.
export CMST_STAGE_FILE=$prefix.$job-run$run
: >"$CMST_STAGE_FILE" || finish "$bad_input" "cannot write $CMST_STAGE_FILE; not requeued"
# It outlives a script that is killed before it has logged why the run ended.
trap 'rm -f -- "$CMST_STAGE_FILE"' EXIT
status=$interrupted stage=''
for ((try = 1; ; ++try)); do
  [[ -z $warned$terminated ]] || break
  launch "${launcher[@]}" "$cmst" "${search[@]}"
  read -r stage <"$CMST_STAGE_FILE"
  # A node that failed in an earlier run keeps that step's PMIx socket, and refuses a step of the
  # same number. Each run counts its steps from 0, and each try gets the next number. So there is
  # a try for each run so far, and one for a passing fault.
  if [[ ! $stage =~ ^(joining)?$ || $warned$terminated ]] || ((try > run || try >= most_tries)); then
    break
  fi
  log "the ranks did not start ($launcher_name returned $status); trying again"
done
verdict=''
if [[ $stage =~ ^exit\ ([0-9]+)$ ]]; then verdict=${BASH_REMATCH[1]}; fi
if [[ $verdict == 0 ]]; then finish 0 "finished; the result is in $prefix.json"; fi

preempted=''
if job_has 'PreemptTime=[0-9]'; then preempted=1; fi
if [[ $terminated ]]; then
  # Some sites preempt by cancelling. Otherwise SLURM has requeued the job itself, or nobody should.
  if job_has "Restarts=$run "; then
    finish "$interrupted" "stopped and requeued by SLURM, as after preemption or the loss of a node"
  fi
  if [[ $preempted ]]; then requeue "preempted"; fi
  finish "$interrupted" "ended by SLURM; the same command resumes the search"
fi

locked_out=''
if ((run > 1)) && [[ $verdict == "$bad_input" && $(saved) == *'"status": "running"'* ]]; then
  locked_out=1 cause="the checkpoint is still in use, perhaps by an earlier run of this job"
elif [[ $verdict == "$interrupted" ]] && ((status == interrupted || status == 0)); then
  # MPICH's launcher may return 0 once it has passed a signal on.
  cause="saved and stopped with exit code $verdict, which $launcher_name may call an error but is none"
elif [[ $verdict == "$interrupted" ]]; then
  cause="saved, but other ranks or a node were lost ($launcher_name returned $status)"
elif [[ $verdict ]]; then
  finish "$verdict" "failed with exit code $verdict; not requeued"
elif [[ -z $stage && ! -e $prefix.ckpt ]] && ((status == cannot_execute || status == not_found)); then
  finish "$status" "$launcher_name cannot run $cmst (exit code $status); not requeued"
elif [[ $stage == joining && ! -e $prefix.ckpt && -z $warned ]] && ((status == failed)); then
  finish "$bad_input" "MPI did not start: $launcher_name does not seem to match the MPI that cmst was\
 built with; set SLURM_MPI_TYPE or --launcher; not requeued"
elif ((status == killed)); then
  cause="a rank was killed, as when memory runs out ($launcher_name returned $status)"
elif [[ $stage != running ]]; then
  cause="the ranks did not start, or were lost at once ($launcher_name returned $status)"
else
  cause="a rank or a node was lost, or memory ran out ($launcher_name returned $status)"
fi
# Preemption cannot loop: each time, another job gets to run.
if [[ $preempted ]]; then requeue "preempted; $cause" Incomplete; fi

# A stop that comes back before any work is saved, such as running out of memory, must not loop.
if [[ -z $locked_out && $(progress) != "$before" ]]; then
  rm -f -- "$idle_runs"
else
  echo "$job" >>"$idle_runs" || finish "$failed" "$cause; cannot write $idle_runs; not requeued"
  (($(grep -cxF "$job" "$idle_runs") < most_idle_runs)) ||
    finish "$failed" "$cause; $most_idle_runs runs in a row made no progress; not requeued"
fi
requeue "$cause" Incomplete
