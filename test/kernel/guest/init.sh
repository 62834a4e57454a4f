#!/bin/busybox sh
# The guest's first process. Its root is the host's, read-only, under a layer of memory that takes the writes.
[ $$ = 1 ] || exit 1
set -e
/bin/busybox --install -s /bin
mount -t devtmpfs dev /dev
. /settings
for module in /modules/*; do insmod "$module"; done

mkdir /host /layer /guest
mount -t 9p -o ro,trans=virtio,msize=512000,cache=loose host /host
mount -t tmpfs layer /layer
mkdir /layer/upper /layer/work
mount -t overlay -o lowerdir=/host,upperdir=/layer/upper,workdir=/layer/work root /guest
mount -t 9p -o trans=virtio,msize=512000 shared "/guest$SHARED"
mount -t proc proc /guest/proc
mount -t sysfs sys /guest/sys
mount -t debugfs debug /guest/sys/kernel/debug
mount -t devtmpfs dev /guest/dev
mkdir /guest/dev/shm
mount -t tmpfs shm /guest/dev/shm
mount -t tmpfs run /guest/run
ln -s /proc/self/fd /guest/dev/fd
chroot /guest mkdir -p /lib/modules
chroot /guest mount --bind "$KERNEL/lib/modules" /lib/modules

ip link set lo up
ip link set eth0 up
ip address add 10.0.2.15/24 dev eth0

# The second serial port names each job: a folder with a `command`, which gains `stdout`, `stderr` and `code`.
exec 3</dev/ttyS1
stty raw -echo <&3
set +e
touch "/guest$SHARED/ready"
run_job() {
  cd "/guest$SHARED/$1" || exit
  PATH=$HOST_PATH /bin/chroot /guest /bin/sh "$SHARED/$1/command" </dev/null >stdout 2>stderr 3<&-
  echo $? >code
}
# BusyBox's `read` loses half a line if a child ends meanwhile, so the reader is not process 1, and orphans its jobs.
(
  while read -r verb job <&3; do
    [ "$verb" = afresh ] && kill -KILL -1
    (run_job "$job" &)
  done
)
