#!/usr/bin/env bash
# usage: unshare --mount overlaid.sh FOLDER COMMAND...
# Runs a command whose changes to the system's folders go to memory, and end with it.
set -euo pipefail
if [[ $(readlink /proc/self/ns/mnt) == "$(readlink "/proc/$PPID/ns/mnt")" ]]; then
    echo "$0: these mounts would be the machine's own; run this through unshare --mount" >&2
    exit 2
fi
changes=$1/changes
shift

mkdir -p "$changes"
mount --no-mtab -t tmpfs tmpfs "$changes"
for folder in /usr /etc /var/cache /var/lib/dpkg /var/log; do
    mkdir -p "$changes$folder/upper" "$changes$folder/work"
    mount --no-mtab -t overlay overlay "$folder" \
        -o "lowerdir=$folder,upperdir=$changes$folder/upper,workdir=$changes$folder/work"
done
exec "$@"
