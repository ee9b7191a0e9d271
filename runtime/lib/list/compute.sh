# shellcheck shell=bash
# The functions that make something new from all of a list's items.

# Print the items with a separator between them.
# Argument: -v variable - String. Optional. Store the text here instead.
# Argument: list - String. Required. The list's name.
# Argument: separator - EmptyString. Required. What goes between two items.
# Return Code: 2 - Bad arguments.
# Example: list::join names ", "
list::join() {
  local _list_to='' _list_from _list_size _list_copy _list_item _list_text='' _list_gap=''
  [ "${1-}" != -v ] || { _list_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  list::_open look $# 2 2 "${1-}" || return $?
  _list_from+='[@]'
  ((_list_size == 0)) || for _list_item in "${!_list_from}"; do
    _list_text+=$_list_gap$_list_item _list_gap=$2
  done
  list::_give "$_list_text"
}

# Print the items in columns, filled top to bottom.
# Argument: -v variable - String. Optional. Store the rows in this list instead.
# Argument: list - String. Required. The list's name.
# Argument: width - PositiveInteger. Optional. The widest a row may be; COLUMNS, or else 80, if left out.
# Return Code: 2 - Bad arguments.
# Example: list::columns names 60
list::columns() {
  local _list_to='' _list_from _list_size _list_copy _list_item _list_items=() _list_at=0 _list_cell=0 _list_across _list_rows _list_pad
  [ "${1-}" != -v ] || { _list_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  list::_open look $# 1 2 "${1-}" || return $?
  # COLUMNS is 0 on a terminal that has no size.
  [[ $# -eq 2 || ${COLUMNS-} == [1-9]* ]] || set -- "$1" 80
  set -- "${_list_from}[@]" "${2-$COLUMNS}"
  case $2 in '' | 0* | *[!0123456789]* | ??????????*)
    returnArgument "list::columns: '$2' is not a width" || return $?
    ;;
  esac
  if ((_list_size)); then
    for _list_item in "${!1}"; do
      ((${#_list_item} + 2 <= _list_cell)) || _list_cell=$((${#_list_item} + 2))
    done
    _list_across=$(($2 < _list_cell ? 1 : ($2 + 2) / _list_cell))
    _list_rows=$(((_list_size + _list_across - 1) / _list_across))
    for _list_item in "${!1}"; do
      printf -v _list_pad '%*s' $((_list_at + _list_rows < _list_size ? _list_cell - ${#_list_item} : 0)) ''
      _list_items[_list_at % _list_rows]+=$_list_item$_list_pad
      _list_at=$((_list_at + 1))
    done
  fi
  list::_give_items
}

# Run `command ITEM ARGUMENT…` for each item, and print what each run prints, one a line.
# Argument: -v variable - String. Optional. Store the results in this list instead.
# Argument: list - String. Required. The list's name.
# Argument: command - Callable. Required. It runs in this shell. If it fails, so does list::map, with its status.
# Argument: argument... - EmptyString. Optional. Passed after the item.
# Return Code: 2 - Bad arguments.
# Example: list::map -v loud names text::upper
list::map() {
  local _list_to='' _list_from _list_size _list_copy _list_items=()
  [ "${1-}" != -v ] || { _list_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  list::_open look $# 2 -1 "${1-}" || return $?
  shift
  ((_list_size == 0)) || list::_buffered list::_each map "$@" || return $?
  list::_give_items
}

# Run `command RESULT ITEM` for each item, where RESULT is what the last run printed. Print the final result.
# Argument: -v variable - String. Optional. Store the result here instead.
# Argument: list - String. Required. The list's name.
# Argument: command - Callable. Required. It runs in this shell. If it fails, so does list::reduce, with its status.
# Argument: initial - EmptyString. Optional. The first RESULT; empty if left out.
# Return Code: 2 - Bad arguments.
# Example: list::reduce sizes multiply 1
list::reduce() {
  local _list_to='' _list_from _list_size _list_copy _list_result
  [ "${1-}" != -v ] || { _list_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  list::_open look $# 2 3 "${1-}" || return $?
  _list_result=${3-}
  ((_list_size == 0)) || list::_buffered list::_each reduce "$2" || return $?
  list::_give "$_list_result"
}

# Print the sum of the items: exact for integers of up to 18 digits, and for decimals while it fits in 15.
# Argument: -v variable - String. Optional. Store the sum here instead.
# Argument: list - String. Required. The list's name.
# Return Code: 2 - Bad arguments, or an item is not a number.
# Example: list::sum sizes
list::sum() {
  local _list_to='' _list_from _list_size _list_copy _list_item _list_digits _list_sum=0
  [ "${1-}" != -v ] || { _list_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  list::_open look $# 1 1 "${1-}" || return $?
  list::_numbers || return $?
  set -- "${_list_from}[@]"
  ((_list_size == 0)) || for _list_item in "${!1}"; do
    _list_digits=${_list_item#[-+]}
    if [[ $_list_digits == *[.eE]* ]] || ((${#_list_digits} > 18 || ${_list_sum#-} > 8 * 10 ** 18)); then
      printf -v _list_sum '+%s' "${!1}"
      _list_sum=$(real::calc "$_list_sum") || return $?
      break
    fi
    _list_sum=$((_list_sum + ${_list_item%"$_list_digits"}10#$_list_digits))
  done
  list::_give "$_list_sum"
}

# Print the least of the items, which are numbers.
# Argument: -v variable - String. Optional. Store the item here instead.
# Argument: list - String. Required. The list's name.
# Return Code: 1 - The list is empty.
# Return Code: 2 - Bad arguments, or an item is not a number.
# Example: list::min sizes
list::min() {
  local _list_to='' _list_from _list_size _list_copy
  [ "${1-}" != -v ] || { _list_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  list::_open look $# 1 1 "${1-}" || return $?
  list::_numbers || return $?
  list::_extreme "$1" -lt
}

# Print the greatest of the items, which are numbers.
# Argument: -v variable - String. Optional. Store the item here instead.
# Argument: list - String. Required. The list's name.
# Return Code: 1 - The list is empty.
# Return Code: 2 - Bad arguments, or an item is not a number.
# Example: list::max sizes
list::max() {
  local _list_to='' _list_from _list_size _list_copy
  [ "${1-}" != -v ] || { _list_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  list::_open look $# 1 1 "${1-}" || return $?
  list::_numbers || return $?
  list::_extreme "$1" -gt
}

list::_extreme() {
  local _list_all="${_list_from}[@]" _list_item _list_best=''
  ((_list_size)) || returnEnvironment "${FUNCNAME[1]}: $1 is empty" || return $?
  for _list_item in "${!_list_all}"; do
    case ${_list_best:=$_list_item}$_list_item in
      *[.eE]* | ???????????????????*) real::compare "$_list_item" "$2" "$_list_best" || continue ;;
      *) builtin test "$_list_item" "$2" "$_list_best" || continue ;;
    esac
    _list_best=$_list_item
  done
  list::_give "$_list_best"
}

list::_numbers() {
  local _list_all="${_list_from}[@]" _list_item
  ((_list_size == 0)) || for _list_item in "${!_list_all}"; do
    real::is_number "$_list_item" || returnArgument "${FUNCNAME[1]}: '$_list_item' is not a number" || return $?
  done
}

# Runs a command with descriptor 196 writing to a nameless file and 197 reading it. That captures the output
# of any number of calls, NUL bytes and all, with no subshell for each.
list::_buffered() {
  local _list_file
  _list_file=$(command mktemp "${TMPDIR:-/tmp}/list.XXXXXX") || return 1
  # shellcheck disable=SC2094 # Reading back what was written is the purpose.
  { command rm -f -- "$_list_file" && "$@"; } 196>>"$_list_file" 197<"$_list_file"
}

list::_each() {
  local _list_all="${_list_from}[@]" _list_item _list_mode=$1 _list_command=$2
  shift 2
  for _list_item in "${!_list_all}"; do
    if [ "$_list_mode" = map ]; then
      "$_list_command" "$_list_item" "$@" >&196 || return $?
      list::_captured _list_item
      _list_items+=("$_list_item")
    else
      "$_list_command" "$_list_result" "$_list_item" >&196 || return $?
      list::_captured _list_result
    fi
  done
}

# Sets the variable named $1 to what was last written, less the one newline that ends it. NUL bytes are dropped.
list::_captured() {
  local LC_ALL=C _list_part _list_text=''
  while IFS= read -r -d '' _list_part <&197; do _list_text+=$_list_part; done
  _list_text+=$_list_part
  [ "${_list_text: -1}" != $'\n' ] || _list_text=${_list_text:0:${#_list_text}-1}
  printf -v "$1" %s "$_list_text"
}
