# shellcheck shell=bash
# Usage: fails_test.sh mistake PROGRAM EXPECTED
#        fails_test.sh skeleton PROGRAM SOURCE GAPS
#
# PROGRAM must fail. A mistake must print the lines of EXPECTED, which the guide quotes, in their
# order; `...` there stands for rows that depend on the AQS engine. A skeleton must say that it is
# not written yet, unless SOURCE no longer has its GAPS calls of notWrittenYet, which means that a
# reader has begun to fill it in.

set -euo pipefail
if [[ $1 == skeleton && $(grep -c 'notWrittenYet(' "$3") -lt $4 ]]; then
  echo "$3 has been worked on, so there is nothing to check."
  exit
fi

unset XML_OUTPUT_FILE TEST_PREMATURE_EXIT_FILE TESTBRIDGE_TEST_ONLY
if output=$("$2"); then
  echo "$2 passes, and should fail."
  exit 1
fi
failure=$(tac <<<"$output" | sed -n '1,/^\[ RUN/p' | tac | sed '/^[0-9]* runs, /d')
echo "$failure"
if [[ $1 == skeleton ]]; then
  [[ $failure == *.Stage1*"is not written yet"* ]]
else
  missing=$(diff --minimal <(grep -v '^ *\.\.\.$' "$3") - <<<"$failure" | grep '^<' || true)
  [[ -z $missing ]] || echo "These lines of $3 are missing:"$'\n'"$missing"
  [[ -s $3 && -z $missing ]]
fi
