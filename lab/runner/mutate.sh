# shellcheck shell=bash
# Usage: mutate.sh PATCH SOURCE [USER]
#
# Prints the patched SOURCE, with #line directives that keep the original's line numbers. A header
# is followed by USER, the runner's file that instantiates it, less that file's #include of it.

set -euo pipefail
patched=$(patch --quiet --fuzz=0 --follow-symlinks --read-only=ignore --output=- "$2" "$1")
line="#line %df \"$2\"%c'\\012'"
{
  diff --unchanged-group-format="$line%=" --old-group-format='' --new-group-format='%>' \
    --changed-group-format="$line%>" "$2" - <<<"$patched" || [[ $? -eq 1 ]]
} | grep -v '^#pragma once'
if [[ $# -eq 3 ]]; then
  echo '#line 1 "lab/runner/contents.h"'
  grep -hv -e '^#pragma once' -e "#include \"juc/$2\"" -e '#include "lab/runner/contents.h"' \
    lab/runner/contents.h "lab/runner/$3"
fi
