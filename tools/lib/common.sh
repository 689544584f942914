# shellcheck shell=bash
# What every command in tools/ starts with. Source it.

set -euo pipefail

# shellcheck disable=SC2034
CALLER_DIRECTORY=$PWD
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

# shellcheck source=tools/lib/packages.sh
source tools/lib/packages.sh

# Debian's Python modules belong to this interpreter, which may not be the first on the PATH.
# shellcheck disable=SC2034
PYTHON=/usr/bin/python3

# help_if_asked ARGUMENT...: on --help, prints the comment that opens the calling script, and exits.
help_if_asked() {
  if [[ ${1:-} == --help || ${1:-} == -h ]]; then
    sed -n '2,/^$/s/^# \?//p' "tools/$(basename "$0")"
    exit 0
  fi
}

# quiet_build ARGUMENT...: `bazel build`, showing nothing but progress and errors. JUC_CONFIG adds a
# --config, so that CI can reuse the objects of its tests.
quiet_build() {
  bazel build ${JUC_CONFIG:+--config=$JUC_CONFIG} --ui_event_filters=-info --show_result=0 \
    --show_progress_rate_limit=5 "$@" 2>&1 | sed -uE '/^(Loading|Analyzing|INFO|\[0 )/d' >&2
}
