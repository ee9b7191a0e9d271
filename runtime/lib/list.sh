# shellcheck shell=bash
# Work on ordinary indexed arrays, passed by name. Positions count from 0, or back from -1 for the last
# item. An unset variable is an empty list, and an array's gaps are not counted.

require real || return $?

source "${BASH_SOURCE[0]%/*}/list/change.sh" || return $?
source "${BASH_SOURCE[0]%/*}/list/search.sh" || return $?
source "${BASH_SOURCE[0]%/*}/list/compute.sh" || return $?

# Checks the argument count ($2, from $3 to $4, or any number if that is -1), the list's name $5 and the
# name in `_list_to`. Nothing else is ever written into the text of an eval. Sets `_list_size`, and
# `_list_from` to the name of a gapless array of the items: the list itself if $1 is "change".
list::_open() {
  local _list_name _list_indexed=0
  (($2 >= $3 && ($2 <= $4 || $4 < 0))) ||
    returnArgument "${FUNCNAME[1]}: wrong number of arguments ($2)" || return $?
  for _list_name in "${_list_to:-none}" "$5"; do
    case $_list_name in '' | _ | [0-9]* | *[!A-Za-z0-9_]* | _list_* | IFS)
      returnArgument "${FUNCNAME[1]}: '$_list_name' is not a usable variable name" || return $?
      ;;
    esac
  done
  _list_from=$5
  # Only an indexed array has its subscript evaluated.
  _list_name="${5}[_list_indexed = 1]"
  if [ -n "${!_list_name+set}" ] && list::_gapless "$5"; then return 0; fi
  list::_copy "$5" _list_copy
  _list_size=${#_list_copy[@]} _list_name="${5}[0]"
  if ((_list_size)) && [[ $_list_indexed == 0 || (-z ${!_list_name+set} && ${_list_copy[0]} == hash:*) ]]; then
    returnArgument "${FUNCNAME[1]}: $5 holds something other than a list" || return $?
  fi
  # On bash 3.2 a bare `local name` is an empty string, which would pass for one empty item.
  if ((_list_size == 1)) && [ -z "${_list_copy[0]}" ] && [[ $(declare -p "$5") != 'declare -a'* ]]; then
    _list_copy=() _list_size=0
  fi
  if [ "$1" = change ]; then list::_copy _list_copy "$5"; else _list_from=_list_copy; fi
}

# Sets `_list_size`, and succeeds if array $1 has no gaps: that is, if an appended item lands at that index.
# Every read-only way to ask expands the whole array, which makes a loop of pushes or pops quadratic.
list::_gapless() {
  local _list_probe
  eval "_list_size=\${#${1}[@]}"
  _list_probe="${1}[$_list_size]"
  # The unset removes nothing; it fails if the array is read-only.
  { [ -z "${!_list_probe+set}" ] && unset -v "$_list_probe" 2>/dev/null; } || return 1
  eval "$1+=(0)"
  [ -z "${!_list_probe+set}" ] || { unset -v "$_list_probe" && return 0; }
  local IFS=' '
  eval "_list_probe=\"\${!${1}[*]}\""
  unset -v "${1}[${_list_probe##* }]"
  return 1
}

list::_copy() {
  local _list_all="${1}[@]" _list_joined="${1}[*]"
  if [ -n "${!_list_joined+set}" ]; then set -- "$2" "${!_list_all}"; else set -- "$2"; fi
  eval "shift; $1=(\"\$@\")"
}

# Sets `_list_at` to position $1, counted from the start. With $2 it must be below that limit.
list::_position() {
  case ${1#-} in '' | *[!0123456789]* | ???????????????????*)
    returnArgument "${FUNCNAME[1]}: '$1' is not a position" || return $?
    ;;
  esac
  _list_at=$((10#${1#-}))
  [ "${1:0:1}" != - ] || _list_at=$((_list_at ? _list_size - _list_at : 0))
  (($# == 1 || (_list_at >= 0 && _list_at < ${2-0}))) ||
    returnArgument "${FUNCNAME[1]}: no position $1 in a list of $_list_size" || return $?
}

list::_give() {
  if [ -n "$_list_to" ]; then printf -v "$_list_to" %s "$1"; else printf '%s\n' "$1"; fi
}

# Stores or prints `_list_items`.
list::_give_items() {
  if [ -n "$_list_to" ]; then
    list::_copy _list_items "$_list_to"
  elif ((${#_list_items[@]})); then
    printf '%s\n' "${_list_items[@]}"
  fi
}
