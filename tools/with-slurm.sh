#!/usr/bin/env bash
# Runs a command beside a real one-node Slurm cluster, then removes the cluster:
#
#     tools/with-slurm.sh node tools/check-slurm.mjs
#
# Needs root, and Debian's slurm-wlm, munge and iproute2. The cluster has its own key and folder,
# a network namespace with only the loopback, and a process namespace that ends with the command.
set -euo pipefail
export PATH="$PATH:/usr/sbin:/sbin"

fail() {
  echo "with-slurm: $1" >&2
  exit 2
}

if [[ "${1:-}" != --inside ]]; then
  (($# > 0)) || fail 'give a command to run'
  ((EUID == 0)) || fail 'run this as root, which namespaces and slurmd need'
  for program in slurmctld slurmd munged ip; do
    command -v "$program" >/dev/null || fail "no $program: install slurm-wlm, munge and iproute2"
  done
  folder=$(mktemp -d /tmp/selora-slurm.XXXXXX)
  trap 'rm -rf "$folder"' EXIT
  unshare --net --pid --fork --kill-child --mount-proc bash "$0" --inside "$folder" "$@"
  exit
fi

folder=$2
shift 2
chmod 755 "$folder"
mkdir "$folder/state" "$folder/spool"

ip link set lo up
# Slurm resolves names with AI_ADDRCONFIG, which finds nothing while 127.0.0.1 is the only address.
ip address add 127.0.0.2/8 dev lo

(umask 077 && head -c 128 /dev/urandom >"$folder/munge.key")
munged --socket="$folder/munge.socket" --key-file="$folder/munge.key" \
  --pid-file="$folder/munge.pid" --log-file="$folder/munge.log" --seed-file="$folder/munge.seed"

export SLURM_CONF="$folder/slurm.conf"
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdLogFile=$folder/slurmd.log
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
NodeName=localhost CPUs=3
PartitionName=main Nodes=localhost Default=YES State=UP
PartitionName=short Nodes=localhost MaxTime=10 State=UP
END

slurmctld
slurmd -N localhost
for _ in {1..100}; do
  if [[ "$(sinfo --noheader --partition=main --format=%T 2>/dev/null)" == idle ]]; then
    "$@"
    exit
  fi
  sleep 0.3
done
tail -n 20 "$folder"/*.log >&2
fail 'the cluster did not start'
