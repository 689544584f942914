# shellcheck shell=bash
# Installs the Debian packages that a command lacks. Source it.

# What every Bazel build of this repository needs.
# shellcheck disable=SC2034
BUILD_PACKAGES=(bazel-bootstrap bazel-rules-cc bazel-rules-java g++ googletest
  libasm-java openjdk-17-jdk-headless python3 relacy-dev)

# The status of apt_get when it has given up on a lock.
APT_LOCKED=2

java_version() {
  dpkg-query -W -f='${Version}' openjdk-17-jre-headless 2>/dev/null || true
}

# apt_get ARGUMENT...: runs apt-get, and again for as long as another process holds one of its locks.
# DPkg::Lock::Timeout would not do, since it covers neither the lists' lock nor the archives'.
# It shares the caller's `as_root`, adds to its `waited`, and leaves apt's errors in its `errors`.
apt_get() {
  local holder announced='' pause=1 limit=1800
  # The C locale keeps apt's messages in the words that are looked for.
  until { errors=$("${as_root[@]}" env LC_ALL=C DEBIAN_FRONTEND=noninteractive \
    apt-get -qq "$@" 2>&1 >&3); } 3>&2; do
    holder=$(lock_holder "$errors")
    if [[ -z $holder ]]; then
      [[ -z $errors ]] || echo "$errors" >&2
      return 1
    elif ((waited >= limit)); then
      echo "Gave up after $((limit / 60)) minutes of waiting for $holder." >&2
      echo "Run this command again once that process has finished." >&2
      return "$APT_LOCKED"
    elif [[ $holder != "$announced" ]]; then
      echo "Waiting up to $(((limit - waited + 59) / 60)) minutes for $holder." >&2
      announced=$holder
    fi
    sleep "$pause"
    waited=$((waited + pause))
    pause=$((pause < 15 ? pause * 2 : 30))
  done
  [[ -z $errors ]] || echo "$errors" >&2
}

# lock_holder ERRORS: the lock and who has it, if that is why apt-get or dpkg failed.
lock_holder() {
  local named=$'Could not get lock ([^ ]+)\\. It is held by (process [^\n]+)'
  local unnamed='Could not get lock ([^ ]+) - open \(11:'
  local dpkg='(dpkg [a-z ]+) (is|was) locked by another process'
  if [[ $1 =~ $named ]]; then
    echo "${BASH_REMATCH[1]}, which ${BASH_REMATCH[2]} holds"
  elif [[ $1 =~ $unnamed || $1 =~ $dpkg ]]; then
    echo "${BASH_REMATCH[1]}, which another process holds"
  fi
}

# require_packages PACKAGE...: names those that are missing, and installs only those.
require_packages() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    [[ -n ${JUC_SKIP_INSTALL:-} ]] && return
    echo "This is not Debian. Install its equivalents of: $*" >&2
    echo "Then run this command again with JUC_SKIP_INSTALL=1." >&2
    return 1
  fi

  local package java errors status=0 waited=0 missing=() as_root=()
  for package in "$@"; do
    if [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  [[ ${#missing[@]} -eq 0 || -n ${JUC_SKIP_INSTALL:-} ]] && return

  echo "Missing packages: ${missing[*]}" >&2
  if [[ $(id -u) -ne 0 ]]; then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  java=$(java_version)
  apt_get update || status=$?
  [[ $status -ne $APT_LOCKED ]] || return 1
  # One unreachable source fails the update, and need not be the one that has these packages.
  [[ $status -eq 0 ]] || echo "Going on with the package lists as they are." >&2
  if ! apt_get install -y --no-install-recommends "${missing[@]}"; then
    echo "Could not install: ${missing[*]}." >&2
    if [[ $errors == *"Unable to locate package"* || $errors == *"no installation candidate"* ]]; then
      if [[ $status -eq 0 ]]; then
        echo "These are the names that Debian 12 uses." >&2
      else
        echo "The package lists could not be updated, which may be why." >&2
      fi
    fi
    return 1
  fi
  # A package may bring a newer Java. A Bazel server on the old one can no longer start processes.
  if [[ $(java_version) != "$java" ]] && command -v bazel >/dev/null; then
    bazel shutdown >&2
  fi
}
