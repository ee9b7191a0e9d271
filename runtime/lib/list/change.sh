# shellcheck shell=bash
# The functions that change a list. Those that slice one set IFS, since bash 3.2 joins the items of a
# quoted slice unless IFS starts with a space.

# Add items at the end.
# Argument: list - String. Required. The list's name. Changed in place.
# Argument: item... - EmptyString. Optional. The items.
# Return Code: 2 - Bad arguments.
# Example: list::push queue "first job" "second job"
list::push() {
  local _list_to='' _list_from _list_size _list_copy
  list::_open change $# 1 -1 "${1-}" || return $?
  eval "shift; $1+=(\"\$@\")"
}

# Add an item at the end, unless the list has it.
# Argument: list - String. Required. The list's name. Changed in place.
# Argument: item - EmptyString. Required. The item.
# Return Code: 2 - Bad arguments.
# Example: list::add_once folders /usr/local/bin
list::add_once() {
  local _list_to='' _list_from _list_size _list_copy
  list::_open change $# 2 2 "${1-}" || return $?
  list::_has "$2" || eval "$1+=(\"\$2\")"
}

# Put items before a position. The list's size, as a position, is its end.
# Argument: list - String. Required. The list's name. Changed in place.
# Argument: position - Integer. Required. Where the first new item goes.
# Argument: item... - EmptyString. Required. The items.
# Return Code: 2 - Bad arguments, or no such position.
# Example: list::insert queue 0 "urgent job"
list::insert() {
  local _list_to='' _list_from _list_size _list_copy _list_at IFS=' '
  list::_open change $# 3 -1 "${1-}" || return $?
  list::_position "$2" $((_list_size + 1)) || return $?
  shift 2
  list::_splice "$_list_at" "$@"
}

# Replace the item at a position.
# Argument: list - String. Required. The list's name. Changed in place.
# Argument: position - Integer. Required. Which item.
# Argument: item - EmptyString. Required. The new item.
# Return Code: 2 - Bad arguments, or no such position.
# Example: list::set queue -1 "last job"
list::set() {
  local _list_to='' _list_from _list_size _list_copy _list_at
  list::_open change $# 3 3 "${1-}" || return $?
  list::_position "$2" "$_list_size" || return $?
  eval "${1}[$_list_at]=\$3"
}

# Take out the last item, or the one at a position, and print it.
# Argument: -v variable - String. Optional. Store the item here instead. In `$(…)` the list would not change.
# Argument: list - String. Required. The list's name. Changed in place.
# Argument: position - Integer. Optional. Which item; the last if left out.
# Return Code: 1 - The list is empty.
# Return Code: 2 - Bad arguments, or no such position.
# Example: list::pop -v job queue 0
list::pop() {
  local _list_to='' _list_from _list_size _list_copy _list_at _list_item IFS=' '
  [ "${1-}" != -v ] || { _list_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  list::_open change $# 1 2 "${1-}" || return $?
  ((_list_size)) || returnEnvironment "list::pop: $1 is empty" || return $?
  list::_position "${2--1}" "$_list_size" || return $?
  _list_item="${1}[$_list_at]" _list_item=${!_list_item}
  if ((_list_at == _list_size - 1)); then unset -v "${1}[$_list_at]"; else list::_splice $((_list_at + 1)); fi
  list::_give "$_list_item"
}

# Take out every item that equals a value.
# Argument: list - String. Required. The list's name. Changed in place.
# Argument: item - EmptyString. Required. The value; not a pattern.
# Return Code: 2 - Bad arguments.
# Example: list::remove folders /usr/games
list::remove() {
  local _list_to='' _list_from _list_size _list_copy _list_item _list_items=()
  list::_open change $# 2 2 "${1-}" || return $?
  list::_has "$2" || return 0
  _list_from+='[@]'
  for _list_item in "${!_list_from}"; do
    [ "$_list_item" = "$2" ] || _list_items+=("$_list_item")
  done
  list::_copy _list_items "$1"
}

# Add each line of stdin at the end, the last one even if no newline ends it.
# Argument: list - String. Required. The list's name. Changed in place.
# Return Code: 2 - Bad arguments.
# Example: list::read folders < <(text::split "$PATH" :)
list::read() {
  local _list_to='' _list_from _list_size _list_copy _list_item=''
  list::_open change $# 1 1 "${1-}" || return $?
  while LC_ALL=C IFS= read -r _list_item || [ -n "$_list_item" ]; do
    eval "$1+=(\"\$_list_item\")"
    _list_item=''
  done
}

# Sort by bytes, or as numbers. Equal items keep their order.
# Argument: list - String. Required. The list's name. Changed in place.
# Argument: --numeric - Flag. Optional. Compare the items as numbers.
# Argument: --reverse - Flag. Optional. Put the greatest first.
# Return Code: 1 - The sort program failed; the list is unchanged.
# Return Code: 2 - Bad arguments, or an item that should be a number is not.
# Example: list::sort sizes --numeric --reverse
list::sort() {
  local _list_to='' _list_from _list_size _list_copy _list_item _list_items=() _list_flags=-sz
  list::_open change $# 1 3 "${1-}" || return $?
  shift
  for _list_item in "$@"; do
    case $_list_item in
      --numeric) _list_flags+=g && { list::_numbers || return $?; } ;;
      --reverse) _list_flags+=r ;;
      *) returnArgument "list::sort: unknown option '$_list_item'" || return $? ;;
    esac
  done
  ((_list_size > 1)) || return 0
  list::_buffered list::_sort "${_list_from}[@]" || returnEnvironment "list::sort: sort failed" || return $?
  list::_copy _list_items "$_list_from"
}

list::_sort() {
  printf '%s\0' "${!1}" | LC_ALL=C command sort "$_list_flags" >&196 || return $?
  local LC_ALL=C
  while IFS= read -r -d '' _list_item; do _list_items+=("$_list_item"); done <&197
  ((${#_list_items[@]} == _list_size))
}

# Replaces the items from `_list_at` up to position $1 with the other arguments.
list::_splice() {
  local _list_tail=$1
  shift
  ((_list_at == 0)) || eval "set -- \"\${${_list_from}[@]:0:_list_at}\" \"\$@\""
  ((_list_tail == _list_size)) || eval "set -- \"\$@\" \"\${${_list_from}[@]:$_list_tail}\""
  eval "$_list_from=(\"\$@\")"
}
