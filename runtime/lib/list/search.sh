# shellcheck shell=bash
# The functions that find items in a list.

# Print the item at a position.
# Argument: -v variable - String. Optional. Store the item here instead.
# Argument: list - String. Required. The list's name.
# Argument: position - Integer. Required. Which item.
# Return Code: 2 - Bad arguments, or no such position.
# Example: list::get -v last queue -1
list::get() {
  local _list_to='' _list_from _list_size _list_copy _list_at
  [ "${1-}" != -v ] || { _list_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  list::_open look $# 2 2 "${1-}" || return $?
  list::_position "$2" "$_list_size" || return $?
  _list_from+="[$_list_at]"
  list::_give "${!_list_from}"
}

# Print the items from one position up to, but not including, another, one a line.
# Argument: -v variable - String. Optional. Store them in this list instead.
# Argument: list - String. Required. The list's name.
# Argument: start - Integer. Required. The first position. It may lie outside the list.
# Argument: end - Integer. Optional. The position to stop before; the list's end if left out.
# Return Code: 2 - Bad arguments.
# Example: list::slice -v inner steps 1 -1
list::slice() {
  local _list_to='' _list_from _list_size _list_copy _list_at _list_start _list_items=() IFS=' '
  [ "${1-}" != -v ] || { _list_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  list::_open look $# 2 3 "${1-}" || return $?
  list::_position "$2" || return $?
  _list_start=$((_list_at < 0 ? 0 : _list_at))
  list::_position "${3-$_list_size}" || return $?
  if ((_list_start < _list_at && _list_start < _list_size)); then
    _list_at=$(((_list_at < _list_size ? _list_at : _list_size) - _list_start))
    eval "_list_items=(\"\${${_list_from}[@]:$_list_start:$_list_at}\")"
  fi
  list::_give_items
}

# Succeed if an item equals a value.
# Argument: list - String. Required. The list's name.
# Argument: item - EmptyString. Required. The value; not a pattern.
# Return Code: 1 - No item does.
# Return Code: 2 - Bad arguments.
# Example: list::contains steps build && make
list::contains() {
  local _list_to='' _list_from _list_size _list_copy
  list::_open look $# 2 2 "${1-}" || return $?
  list::_has "$2"
}

# Print the items that match an extended regular expression, one a line. No match is no error.
# Argument: -v variable - String. Optional. Store them in this list instead.
# Argument: list - String. Required. The list's name.
# Argument: expression - String. Required. The regular expression.
# Return Code: 2 - Bad arguments, or a malformed expression.
# Example: list::grep -v scripts files '\.sh$'
list::grep() {
  local _list_to='' _list_from _list_size _list_copy _list_item _list_items=() _list_status=0
  [ "${1-}" != -v ] || { _list_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  list::_open look $# 2 2 "${1-}" || return $?
  list::_matches '' "$2" || _list_status=$?
  ((_list_status < 2)) || returnArgument "list::grep: '$2' is not a regular expression" || return $?
  _list_from+='[@]'
  ((_list_size == 0)) || for _list_item in "${!_list_from}"; do
    ! list::_matches "$_list_item" "$2" || _list_items+=("$_list_item")
  done
  list::_give_items
}

# Print the item that a prefix stands for: the one equal to it, or else the only one that starts with it.
# Argument: -v variable - String. Optional. Store the item here instead.
# Argument: list - String. Required. The list's name.
# Argument: prefix - EmptyString. Required. The start of an item.
# Return Code: 1 - No item starts with it, or several different ones do.
# Return Code: 2 - Bad arguments.
# Example: list::lookup -v action actions sta
list::lookup() {
  local _list_to='' _list_from _list_size _list_copy _list_item _list_items=() IFS=' '
  [ "${1-}" != -v ] || { _list_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  list::_open look $# 2 2 "${1-}" || return $?
  if list::_has "$2"; then
    list::_give "$2"
    return $?
  fi
  _list_from+='[@]'
  ((_list_size == 0)) || for _list_item in "${!_list_from}"; do
    if [ "${_list_item:0:${#2}}" = "$2" ] && [ "$_list_item" != "${_list_items[0]-}" ]; then
      _list_items+=("$_list_item")
    fi
  done
  case ${#_list_items[@]} in
    0) returnEnvironment "list::lookup: nothing in $1 starts with '$2'" || return $? ;;
    1) list::_give "${_list_items[0]}" ;;
    *) returnEnvironment "list::lookup: '$2' could be any of: ${_list_items[*]:0:10}" || return $? ;;
  esac
}

# Returns 2 if the expression is malformed.
list::_matches() {
  [[ $1 =~ $2 ]]
}

list::_has() {
  local _list_item _list_all="${_list_from}[@]" _list_joined="${_list_from}[*]"
  ((_list_size)) || return 1
  # One match against the joined items rules out most values far faster than the loop can.
  printf -v _list_joined %s "${!_list_joined}"
  [[ $_list_joined == *"$1"* ]] || return 1
  for _list_item in "${!_list_all}"; do
    [ "$_list_item" != "$1" ] || return 0
  done
  return 1
}
