# shellcheck shell=bash
# What the types for directories and real paths share. Loaded on first use.

# Runs the check $1, which may rewrite _path, on the path $2, or on each of its parts if $3 is a colon.
_printPaths() {
  local _path _rest=$2 _all=''
  while [[ -n ${3-} && $_rest == *:* ]]; do
    _path=${_rest%%:*} _rest=${_rest#*:}
    "$1" || return 1
    _all+=$_path:
  done
  _path=$_rest
  "$1" && printf '%s\n' "$_all$_path"
}

_trimPath() {
  while [[ $_path == ?*/ ]]; do _path=${_path%/}; done
}

_directoryPath() { _trimPath && [ -d "$_path" ]; }
_applicationDirectory() { _applicationPath && [ -d "$BUILD_HOME/$_path" ]; }
_applicationFile() { _applicationPath && [ -f "$BUILD_HOME/$_path" ]; }

_applicationPath() {
  if [ -z "${BUILD_HOME-}" ]; then
    _validateHint=', but BUILD_HOME is not set'
    return 1
  fi
  _trimPath
  [ "$_path" != "${BUILD_HOME%/}" ] || _path=.
  _path=${_path#"${BUILD_HOME%/}"/}
  _path=${_path#./}
  [[ $_path == [!/]* && /$_path/ != */../* ]]
}

# realpath is missing from older BSDs, and this forks only at a link. The path is known to exist, so it has no loop.
_realPath() {
  local _rest=$1/ _real='' _part
  [[ $_rest == /* ]] || _rest=$PWD/$_rest
  while [ -n "$_rest" ]; do
    _part=${_rest%%/*} _rest=${_rest#*/}
    if [ "$_part" = .. ]; then
      _real=${_real%/*}
    elif [[ -z $_part || $_part == . ]]; then
      continue
    elif [ -L "$_real/$_part" ]; then
      _part=$(command readlink -n "$_real/$_part" && printf /) || return 1
      [[ $_part != /* ]] || _real=''
      _rest=$_part$_rest
    else
      _real+=/$_part
    fi
  done
  printf '%s\n' "${_real:-/}"
}
