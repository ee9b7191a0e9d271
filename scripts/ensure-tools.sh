#!/usr/bin/env bash
#
# Installs the programs that the tests drive, where they are missing, with the
# system's package manager. Systems carry too old a pre-commit, so that goes into
# .cache/pre-commit, with micromamba or else pip.
#
# Usage: ensure-tools.sh [TOOL...]
set -euo pipefail

readonly TEST_TOOLS=(shellcheck shfmt bats chromium git nvim pre-commit)
readonly PACKAGE_MANAGERS=(apt-get dnf pacman apk brew)
# The first to install a Node hook from its git URL.
readonly OLDEST_PRE_COMMIT=4.6.1
OWN_PRE_COMMIT=$(cd "$(dirname "$0")/.." && pwd)/.cache/pre-commit
readonly OWN_PRE_COMMIT

say() {
  printf 'ensure-tools: %s\n' "$*" >&2
}

die() {
  say "$@"
  exit 1
}

on_path() {
  command -v "$1" >/dev/null
}

# Chromium goes by several names, and Chrome serves as well.
# test/report/browser.ts looks in the same places.
is_installed() {
  local tool=$1
  if [[ $tool == chromium ]]; then
    on_path chromium || on_path chromium-browser || on_path google-chrome ||
      [[ -x '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome' ]]
  else
    on_path "$tool"
  fi
}

# Prints the first package manager on PATH, or fails.
find_manager() {
  local manager
  for manager in "${PACKAGE_MANAGERS[@]}"; do
    if on_path "$manager"; then
      printf '%s\n' "$manager"
      return 0
    fi
  done
  return 1
}

# Prints the package that provides a tool.
package_of() {
  local manager=$1 tool=$2
  case $manager:$tool in
    dnf:shellcheck) echo ShellCheck ;;
    brew:bats) echo bats-core ;;
    brew:chromium) echo google-chrome ;;
    *:nvim) echo neovim ;;
    *) printf '%s\n' "$tool" ;;
  esac
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif on_path sudo; then
    sudo "$@"
  else
    die "this needs root, and there is no sudo. As root, run: $*"
  fi
}

install_packages() {
  local manager=$1
  shift
  case $manager in
    apt-get)
      # One unreachable repository fails the update; the packages may be in another.
      as_root apt-get update -qq || say "could not refresh every package list; trying anyway"
      as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
      ;;
    dnf) as_root dnf install -y "$@" ;;
    pacman) as_root pacman -S --needed --noconfirm "$@" ;;
    apk) as_root apk add "$@" ;;
    brew) brew install "$@" ;;
  esac
}

is_current_pre_commit() {
  local version
  version=$("$1" --version 2>/dev/null) || return 1
  printf '%s\n' "$OLDEST_PRE_COMMIT" "${version##* }" | sort -c -t . -k 1,1n -k 2,2n -k 3,3n 2>/dev/null
}

# test/install.test.ts looks in the same places.
ensure_pre_commit() {
  local own=$OWN_PRE_COMMIT/bin/pre-commit wanted="pre-commit>=$OLDEST_PRE_COMMIT"
  is_current_pre_commit "$own" && return 0
  rm -rf "$OWN_PRE_COMMIT"
  is_current_pre_commit pre-commit && return 0

  say "the tests need $wanted; installing it in $OWN_PRE_COMMIT"
  if on_path micromamba; then
    micromamba create -q -y -p "$OWN_PRE_COMMIT" -c conda-forge "$wanted" && return 0
    rm -rf "$OWN_PRE_COMMIT"
  fi
  python3 -m venv "$OWN_PRE_COMMIT" && "$OWN_PRE_COMMIT/bin/pip" install -q "$wanted" && return 0
  die "could not install $wanted. That takes micromamba, or Python 3.10 or later with venv; or put it on PATH yourself."
}

main() {
  local tool manager missing=() packages=()
  (($# > 0)) || set -- "${TEST_TOOLS[@]}"

  for tool in "$@"; do
    if [[ $tool == pre-commit ]]; then
      ensure_pre_commit
    else
      is_installed "$tool" || missing+=("$tool")
    fi
  done
  ((${#missing[@]} > 0)) || return 0

  manager=$(find_manager) ||
    die "found none of ${PACKAGE_MANAGERS[*]}. Install these yourself: ${missing[*]}"
  for tool in "${missing[@]}"; do
    packages+=("$(package_of "$manager" "$tool")")
  done

  say "the tests need ${missing[*]}; installing with $manager"
  install_packages "$manager" "${packages[@]}" ||
    die "$manager could not install ${packages[*]}. Install them yourself, then try again."

  for tool in "${missing[@]}"; do
    is_installed "$tool" || die "$manager finished, but $tool is still not on PATH"
  done
}

main "$@"
