#!/usr/bin/env bash
# A real SLURM for tests, in a network namespace that has nothing but loopback. It needs root, but
# neither systemd nor cgroups, and it does not touch a SLURM that the machine may run.
#
# Its nodes are node1 and node2, with 16 CPUs each. A job in the partition `urgent` preempts those
# in `test`, the default, which get a grace time, and those in `spot`, which are cancelled.
#
#   local-slurm.sh start FOLDER             keeps its configuration, state and logs in FOLDER
#   local-slurm.sh run FOLDER COMMAND...    runs sbatch, squeue or any other command against it
#   local-slurm.sh reboot FOLDER NODE       kills all on that node at once, and starts it again
#   local-slurm.sh stop FOLDER              cancels its jobs and ends its daemons
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

if (($# < 2)) || [[ ! $1 =~ ^(start|run|stop)$ && ! "$1 ${3:-}" =~ ^reboot\ node[12]$ ]]; then
  echo "usage: local-slurm.sh start FOLDER | run FOLDER COMMAND... | reboot FOLDER NODE |" \
    "stop FOLDER" >&2
  exit 2
fi
action=$1
home=$(realpath -m "$2")
shift 2
export SLURM_CONF=$home/slurm.conf
# Open MPI passes over loopback unless it is named.
export OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_btl_tcp_if_include=lo

# Prints a daemon's process id. Fails if it has ended, also if the id is now another program's.
daemon() {
  local id
  id=$(cat "$home/$1.pid" 2>/dev/null) || return
  grep -qsF "$home/" "/proc/$id/cmdline" && echo "$id"
}
ended() { ! daemon "$1" >/dev/null; }

# within SECONDS COMMAND...: repeats the command until it succeeds.
within() {
  local deadline=$((SECONDS + $1))
  until "${@:2}"; do
    ((SECONDS < deadline)) || return
    sleep 0.1
  done
}

# munged is the first to start and the last to end, so it holds the namespace.
run() {
  local holder
  if ! holder=$(daemon munged); then
    echo "local-slurm.sh: no SLURM is running in $home" >&2
    return 1
  fi
  nsenter --target "$holder" --net -- "$@"
}

# A node has a host name and process ids of its own, so Open MPI takes it for a machine, and all
# that runs on it dies with its first process.
boot() {
  # shellcheck disable=SC2016 # The inner shells expand their arguments.
  run setsid --fork sh -c 'echo $$ >"$0" && exec "$@"' "$home/$1.pid" \
    unshare --uts --pid --mount-proc --kill-child \
    bash -c 'hostname "$0" && slurmd -D -N "$0" -f "$1"; exit' "$1" "$SLURM_CONF" </dev/null &>/dev/null
}

# `unshare` outlasts its child, and that the node's last process. So once it has ended by itself,
# the node's port and locks are free.
power_off() {
  local id child
  id=$(daemon "$1") || return 0
  child=$(grep -lsx "PPid:.$id" /proc/[0-9]*/status | cut -d / -f 3) || true
  kill -KILL "${child:-$id}"
  within 60 ended "$1"
}

nodes_are_idle() { [[ $(run timeout 5 sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(run timeout 5 squeue --noheader 2>/dev/null) ]]; }

write_configuration() {
  local host
  host=$(hostname -s)
  # Nothing here uses cgroups, but left to itself slurmd picks version 2, which calls on systemd.
  echo CgroupPlugin=cgroup/v1 >"$home/cgroup.conf"
  cat >"$SLURM_CONF" <<END
ClusterName=cmst
SlurmUser=root
SlurmctldHost=$host(127.0.0.1)
NodeName=node1 NodeAddr=127.0.0.1 Port=6821 CPUs=16
NodeName=node2 NodeAddr=127.0.0.2 Port=6822 CPUs=16
ReturnToService=2
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
PartitionName=test Nodes=ALL Default=YES GraceTime=10
PartitionName=spot Nodes=ALL PreemptMode=CANCEL
PartitionName=urgent Nodes=ALL PriorityTier=2
# Believe the number of CPUs above, and share them out one by one.
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
TaskPlugin=task/none
ProctrackType=proctrack/linuxproc
MailProg=/bin/true
# A requeued job waits until its credential has expired, and then for the scheduler.
AuthInfo=socket=$home/munge.socket,cred_expire=5
SchedulerParameters=sched_interval=1,batch_sched_delay=0,bf_interval=1
KillWait=10
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool-%n
TmpFS=$home/tmp-%n
SlurmctldPidFile=$home/slurmctld.pid
SlurmctldLogFile=$home/slurmctld.log
SlurmdPidFile=$home/slurmd-%n.pid
SlurmdLogFile=$home/slurmd-%n.log
END
}

start() {
  if ! ended munged; then
    echo "local-slurm.sh: a SLURM is already running in $home" >&2
    return 1
  fi
  mkdir -p "$home/state" "$home"/{spool,tmp}-node{1,2}
  chmod 755 "$home" # munged wants everybody to be able to reach its socket.
  write_configuration
  install -m 600 <(head -c 256 /dev/urandom) "$home/munge.key"
  trap 'tail -n 20 "$home"/*.log >&2; stop' EXIT
  # SLURM's name look-ups fail on a host whose only address is 127.0.0.1.
  unshare --net sh -c 'ip link set lo up && ip address add 127.0.0.2/8 dev lo && exec "$@"' sh \
    munged --key-file "$home/munge.key" --socket "$home/munge.socket" \
    --pid-file "$home/munged.pid" --seed-file "$home/munged.seed" --log-file "$home/munged.log"
  run slurmctld -c -f "$SLURM_CONF"
  boot node1
  boot node2
  within 60 nodes_are_idle
  trap - EXIT
}

# SLURM is told of the loss, which it would take minutes to notice.
reboot() {
  power_off "$1"
  run scontrol update NodeName="$1" State=DOWN Reason=reboot
  boot "$1"
}

stop() {
  if ! ended slurmctld; then
    run timeout 10 scancel --user root || true
    within 30 queue_is_empty || echo "local-slurm.sh: some jobs did not end" >&2
  fi
  local name id
  for name in node1 node2; do
    power_off "$name" || echo "local-slurm.sh: $name did not end" >&2
  done
  for name in slurmctld munged; do
    id=$(daemon "$name") || continue
    kill "$id"
    within 10 ended "$name" || kill -KILL "$id"
  done
}

case $action in
  start) start ;;
  run) run "$@" ;;
  reboot) reboot "$1" ;;
  stop) stop ;;
esac
