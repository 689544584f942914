#!/usr/bin/env bash
# Usage: join_sources.sh PATCH FILE...
#
# Prints the files as one translation unit, with PATCH applied to the one that it names. A patched
# header cannot be put ahead of the real one on Bazel's include path, so the files' includes of each
# other are left out. List them in the order in which they need each other.

set -euo pipefail
patch=$1
shift
patched=$(sed -n 's|^+++ b/||p' "$patch")
edits=(-e 's|^#pragma once$||')
for file in "$@"; do
  edits+=(-e "s|^#include \"\(juc/\)\{0,1\}$file\"$||")
done

for file in "$@"; do
  echo "#line 1 \"$file\""
  if [[ $file == "$patched" ]]; then
    patch --quiet --fuzz=0 --follow-symlinks --read-only=ignore --output=- "$file" "$patch"
  else
    cat "$file"
  fi | sed "${edits[@]}"
done
