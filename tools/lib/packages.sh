# shellcheck shell=bash
# Installs the Debian packages that a command lacks. Source it.

# What every Bazel build of this repository needs.
# shellcheck disable=SC2034
BUILD_PACKAGES=(bazel-bootstrap bazel-rules-cc bazel-rules-java g++ googletest
  openjdk-17-jdk-headless python3)

java_version() {
  dpkg-query -W -f='${Version}' openjdk-17-jre-headless 2>/dev/null || true
}

# require_packages PACKAGE...: names those that are missing, and installs only those.
require_packages() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    [[ -n ${JUC_SKIP_INSTALL:-} ]] && return
    echo "This is not Debian. Install its equivalents of: $*" >&2
    echo "Then run this command again with JUC_SKIP_INSTALL=1." >&2
    return 1
  fi

  local package java missing=() as_root=()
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
  # One unreachable source fails the update, and need not be the one that has these packages.
  "${as_root[@]}" apt-get -qq update >&2 || echo "Going on with the package lists as they are." >&2
  if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get -qq install -y --no-install-recommends "${missing[@]}" >&2; then
    echo "Could not install: ${missing[*]}. These are the names that Debian 12 uses." >&2
    return 1
  fi
  # A package may bring a newer Java. A Bazel server on the old one can no longer start processes.
  if [[ $(java_version) != "$java" ]] && command -v bazel >/dev/null; then
    bazel shutdown >&2
  fi
}
