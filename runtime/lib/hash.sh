# shellcheck shell=bash
# Tables with any string as a key, in the order the keys were first put. A hash is one variable, passed by
# name: `local prices=()` makes an empty one, and it lives as long as that variable.
#
# bash 3.2 has no associative arrays, so the variable is a sparse indexed array. Element 1 is
# "hash:NEXT_RANK"; an entry is "KEY_LENGTH:" KEY "RANK:" VALUE, at an index computed from its key.
# Keys with the same index form an unbroken run from there.

# Set the value of a key.
# Argument: hash - String. Required. The hash's name. Changed in place.
# Argument: key - EmptyString. Required. The key.
# Argument: value - EmptyString. Required. Its value.
# Return Code: 2 - Not a hash, or the wrong number of arguments.
# Example: hash::put prices "green tea" 4
hash::put() {
  local LC_ALL=C _hash_to='' _hash_next _hash_slot _hash_rank _hash_value
  hash::_open $# 3 3 "${1-}" || return $?
  hash::_find "$1" "$2" || :
  hash::_write "$1" "$2" "$3"
}

# Set the value of a key, unless it has one.
# Argument: hash - String. Required. The hash's name. Changed in place.
# Argument: key - EmptyString. Required. The key.
# Argument: value - EmptyString. Required. Its value, if it has none.
# Return Code: 2 - Not a hash, or the wrong number of arguments.
# Example: hash::default settings port 8080
hash::default() {
  local LC_ALL=C _hash_to='' _hash_next _hash_slot _hash_rank _hash_value
  hash::_open $# 3 3 "${1-}" || return $?
  hash::_find "$1" "$2" || hash::_write "$1" "$2" "$3"
}

# Print the value of a key.
# Argument: -v variable - String. Optional. Store the value here instead.
# Argument: hash - String. Required. The hash's name.
# Argument: key - EmptyString. Required. The key.
# Argument: fallback - EmptyString. Optional. The value to give if the key is absent.
# Return Code: 1 - The key is absent and there is no fallback.
# Return Code: 2 - Not a hash, or the wrong number of arguments.
# Example: hash::get -v price prices "green tea" 0
hash::get() {
  local LC_ALL=C _hash_to='' _hash_next _hash_slot _hash_rank _hash_value
  [ "${1-}" != -v ] || { _hash_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  hash::_open $# 2 3 "${1-}" || return $?
  if ! hash::_find "$1" "$2"; then
    [ $# -eq 3 ] || returnEnvironment "hash::get: $1 has no key '$2'" || return $?
    _hash_value=$3
  fi
  hash::_give "$_hash_value"
}

# Succeed if the hash has the key.
# Argument: hash - String. Required. The hash's name.
# Argument: key - EmptyString. Required. The key.
# Return Code: 1 - The key is absent.
# Return Code: 2 - Not a hash, or the wrong number of arguments.
# Example: hash::has prices coffee || echo "no coffee"
hash::has() {
  local LC_ALL=C _hash_to='' _hash_next _hash_slot _hash_rank _hash_value
  hash::_open $# 2 2 "${1-}" || return $?
  hash::_find "$1" "$2"
}

# Remove a key, if it is there.
# Argument: hash - String. Required. The hash's name. Changed in place.
# Argument: key - EmptyString. Required. The key.
# Return Code: 2 - Not a hash, or the wrong number of arguments.
# Example: hash::delete prices coffee
hash::delete() {
  local LC_ALL=C _hash_to='' _hash_next _hash_slot _hash_rank _hash_value _hash_entry
  hash::_open $# 2 2 "${1-}" || return $?
  hash::_find "$1" "$2" || return 0
  while _hash_entry="${1}[$((_hash_slot + 1))]" && [ -n "${!_hash_entry-}" ]; do
    eval "${1}[$_hash_slot]=\${!_hash_entry}"
    _hash_slot=$((_hash_slot + 1))
  done
  unset -v "${1}[$_hash_slot]"
}

# Print the number of keys.
# Argument: -v variable - String. Optional. Store the number here instead.
# Argument: hash - String. Required. The hash's name.
# Return Code: 2 - Not a hash, or the wrong number of arguments.
# Example: hash::size prices
hash::size() {
  local _hash_to='' _hash_next _hash_size=0
  [ "${1-}" != -v ] || { _hash_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  hash::_open $# 1 1 "${1-}" || return $?
  ((_hash_next == 0)) || eval "_hash_size=\$((\${#${1}[@]} - 1))"
  hash::_give "$_hash_size"
}

# Print the keys, one a line, oldest first.
# Argument: -v variable - String. Optional. Store them in this list instead.
# Argument: hash - String. Required. The hash's name.
# Return Code: 2 - Not a hash, or the wrong number of arguments.
# Example: hash::keys -v drinks prices
hash::keys() {
  local LC_ALL=C _hash_to='' _hash_next _hash_items=()
  [ "${1-}" != -v ] || { _hash_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  hash::_open $# 1 1 "${1-}" || return $?
  hash::_collect "$1" _hash_key
  hash::_give_items
}

# Print the values, one a line, in the order of their keys.
# Argument: -v variable - String. Optional. Store them in this list instead.
# Argument: hash - String. Required. The hash's name.
# Return Code: 2 - Not a hash, or the wrong number of arguments.
# Example: hash::values prices
hash::values() {
  local LC_ALL=C _hash_to='' _hash_next _hash_items=()
  [ "${1-}" != -v ] || { _hash_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  hash::_open $# 1 1 "${1-}" || return $?
  hash::_collect "$1" _hash_value
  hash::_give_items
}

# Put every entry of a second hash into the first. Where both have a key, the second's value wins.
# Argument: hash - String. Required. The hash's name. Changed in place.
# Argument: other - String. Required. The name of the hash to take entries from.
# Return Code: 2 - Not a hash, or the wrong number of arguments.
# Example: hash::merge settings overrides
hash::merge() {
  local LC_ALL=C _hash_to='' _hash_next _hash_slot _hash_rank _hash_key _hash_value _hash_entry _hash_items=()
  hash::_open $# 2 2 "${2-}" || return $?
  hash::_collect "$2" _hash_entry
  hash::_open $# 2 2 "$1" || return $?
  ((${#_hash_items[@]} == 0)) || for _hash_entry in "${_hash_items[@]}"; do
    hash::_unpack "$_hash_entry"
    set -- "$1" "$_hash_key" "$_hash_value"
    hash::_find "$1" "$2" || :
    hash::_write "$@"
  done
}

# Copy a hash. An array assignment cannot, since it renumbers the elements.
# Argument: -v variable - String. Required. Where the copy goes; what it held is replaced.
# Argument: hash - String. Required. The hash's name.
# Return Code: 2 - Not a hash, or the wrong arguments.
# Example: hash::copy -v backup settings
hash::copy() {
  local _hash_to=${2:--} _hash_next _hash_slot _hash_slots=()
  [ "${1-}" = -v ] || returnArgument "hash::copy: write hash::copy -v COPY HASH" || return $?
  shift $(($# > 1 ? 2 : 1))
  hash::_open $# 1 1 "${1-}" || return $?
  [ "$_hash_to" != "$1" ] || return 0
  eval "$_hash_to=()"
  ((_hash_next)) || return 0
  local IFS=' '
  eval "_hash_slots=(\${!${1}[*]})"
  for _hash_slot in "${_hash_slots[@]}"; do
    eval "${_hash_to}[$_hash_slot]=\${${1}[$_hash_slot]}"
  done
}

# Checks the argument count ($1, from $2 to $3), the hash $4 and the name in `_hash_to`; sets `_hash_next`.
# Nothing else is ever written into the text of an eval.
hash::_open() {
  local _hash_name _hash_first="${4}[0]" _hash_head="${4}[1]" _hash_all="${4}[*]"
  (($1 >= $2 && $1 <= $3)) || returnArgument "${FUNCNAME[1]}: wrong number of arguments ($1)" || return $?
  for _hash_name in "$4" "${_hash_to:-none}"; do
    case $_hash_name in '' | _ | [0-9]* | *[!A-Za-z0-9_]* | _hash_* | LC_ALL)
      returnArgument "${FUNCNAME[1]}: '$_hash_name' is not a usable variable name" || return $?
      ;;
    esac
  done
  _hash_next=0
  case ${!_hash_first+list}${!_hash_head-} in
    hash: | hash:*[!0-9]*) ;;
    hash:*) _hash_next=${!_hash_head} _hash_next=${_hash_next#hash:} && return 0 ;;
    *) [ -n "${!_hash_all-}" ] || return 0 ;;
  esac
  returnArgument "${FUNCNAME[1]}: $4 holds something other than a hash" || return $?
}

# Looks for key $2 in hash $1. Sets `_hash_slot` to where it is or would go, `_hash_rank` (empty if it is
# absent) and `_hash_value`.
hash::_find() {
  local _hash_digits _hash_entry _hash_key
  # Bash reads the key as a base-63 number, which wraps around: a polynomial hash with no loop.
  if ((${#2} > 128)); then _hash_digits=${2:0:64}${2: -64}; else _hash_digits=$2; fi
  case $_hash_digits in *[!0-9A-Za-z]*)
    printf -v _hash_digits %q "$_hash_digits"
    _hash_digits=${_hash_digits//[!0-9A-Za-z]/@}
    ;;
  esac
  _hash_slot=$((((63#${#2}$_hash_digits & 0x7FFFFFFFFFFFFFFF) % 68719476731 + 1) << 24))
  while _hash_entry="${1}[$_hash_slot]" && _hash_entry=${!_hash_entry-} && [ -n "$_hash_entry" ]; do
    hash::_unpack "$_hash_entry"
    [ "$_hash_key" != "$2" ] || return 0
    _hash_slot=$((_hash_slot + 1))
  done
  _hash_rank=''
  return 1
}

hash::_unpack() {
  local _hash_length=${1%%:*}
  _hash_key=${1:${#_hash_length}+1:_hash_length} _hash_value=${1:${#_hash_length}+1+_hash_length}
  _hash_rank=${_hash_value%%:*} _hash_value=${_hash_value:${#_hash_rank}+1}
}

# Stores key $2 and value $3 at the place that hash::_find chose.
hash::_write() {
  if [ -z "$_hash_rank" ]; then
    ((_hash_next)) || eval "$1=()"
    _hash_rank=$_hash_next _hash_next=$((_hash_next + 1))
    eval "${1}[1]=hash:$_hash_next"
  fi
  eval "${1}[$_hash_slot]=\${#2}:\$2$_hash_rank:\$3"
}

# Fills `_hash_items`, by rank, with the variable named $2 as it stands for each entry of hash $1.
hash::_collect() {
  local _hash_all="${1}[@]" _hash_entry _hash_rank _hash_key _hash_value
  ((_hash_next)) || return 0
  for _hash_entry in "${!_hash_all}"; do
    [ "${_hash_entry:0:1}" != h ] || continue
    hash::_unpack "$_hash_entry"
    _hash_items[_hash_rank]=${!2}
  done
}

hash::_give() {
  if [ -n "$_hash_to" ]; then printf -v "$_hash_to" %s "$1"; else printf '%s\n' "$1"; fi
}

hash::_give_items() {
  ((${#_hash_items[@]} == 0)) || set -- "${_hash_items[@]}"
  if [ -n "$_hash_to" ]; then eval "$_hash_to=(\"\$@\")"; elif (($#)); then printf '%s\n' "$@"; fi
}
