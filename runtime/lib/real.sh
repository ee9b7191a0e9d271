# shellcheck shell=bash
# Decimal numbers, written like 12, -0.5, .5 or 6.02e23, always with a point whatever the locale.

# Work out a formula in double precision and print the result to 15 significant digits.
#
# It may hold numbers, names, brackets, `+ - * / % ^`, `pi`, `e` and the functions abs, floor, ceil, int, round(x),
# round(x, places), min, max, pow(x, y), sqrt, root(x, n), exp, log(x), log(x, base), sin, cos, tan, asin, acos, atan
# and atan2(y, x). Angles are in radians. Sums and products of decimals are exact while they fit in 15 digits.
# Argument: formula - String. Required. What to work out.
# Argument: value... - String. Optional. NAME=NUMBER, for each name in the formula.
# Return Code: 2 - A malformed formula or value, or no finite result.
# Example: real::calc 'sqrt(x^2 + y^2)' x=3 y=-4
real::calc() {
  local _formula=${1-} _value _values='' _result _status=0 _named='^[A-Za-z_][A-Za-z0-9_]*='
  shift $(($# > 0))
  for _value in "$@"; do
    { [[ $_value =~ $_named ]] && real::is_number "${_value#*=}"; } ||
      returnArgument "real::calc: '$_value' is not NAME=NUMBER" || return $?
    _values+="${_value%%=*} ${_value#*=} "
  done
  # shellcheck source=real/formula.sh
  declare -F real::_evaluate >/dev/null || source "$_RUNTIME_HOME/lib/real/formula.sh" || return $?
  _result=$(real::_evaluate <<<"$_values"$'\n'"$_formula") || _status=$?
  ((_status != 9)) || returnArgument "real::calc: $_result" || return $?
  ((_status == 0)) || returnEnvironment "real::calc: awk failed" || return $?
  printf '%s\n' "$_result"
}

# Succeed if the text is a number that this library reads.
# Argument: text - EmptyString. Required. The text to test.
# Return Code: 1 - It is not a number.
# Example: real::is_number "$answer" || echo "try again"
real::is_number() {
  local _number='^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})?$'
  case ${1-} in
    '' | *[!0123456789.eE+-]*) return 1 ;;
    *[!0123456789]*) [[ $1 =~ $_number ]] ;;
  esac
}

# Compare two numbers exactly, however many digits they have.
# Argument: left - String. Required. A number.
# Argument: operator - String. Required. One of -lt, -le, -eq, -ne, -ge and -gt.
# Argument: right - String. Required. A number.
# Return Code: 1 - The comparison is false.
# Return Code: 2 - Not a number, or an unknown operator.
# Example: real::compare "$load" -gt 1.5 && echo busy
real::compare() {
  local _sign _digits _point _left_sign _left_digits _left_point _order
  [ $# -eq 3 ] || returnArgument "real::compare: takes NUMBER OPERATOR NUMBER" || return $?
  real::_split "$1" || return $?
  _left_sign=$_sign _left_digits=$_digits _left_point=$_point
  real::_split "$3" || return $?
  if ((_left_sign != _sign)); then
    _order=$((_left_sign - _sign))
  elif ((_left_point != _point)); then
    _order=$((_sign * (_left_point - _point)))
  elif [ "$_left_digits" = "$_digits" ]; then
    _order=0
  elif [[ x$_left_digits > x$_digits ]]; then
    _order=$_sign
  else
    _order=$((-_sign))
  fi
  case $2 in
    -lt | -le | -eq | -ne | -ge | -gt) builtin test "$_order" "$2" 0 ;;
    *) returnArgument "real::compare: '$2' is not -lt, -le, -eq, -ne, -ge or -gt" || return $? ;;
  esac
}

# Round a number as it is written, halves away from zero, and print exactly that many decimal places.
# Argument: number - String. Required. The number.
# Argument: places - UnsignedInteger. Optional. Decimal places, up to 999; 0 if left out.
# Return Code: 2 - Not a number, or not a count of places.
# Example: real::round 1.005 2
real::round() {
  local _sign _digits _point _places=${2-0} _kept _nines _zeros _count='^[0-9]{1,3}$'
  { [ $# -le 2 ] && [[ $_places =~ $_count ]]; } ||
    returnArgument "real::round: takes a number and from 0 to 999 places" || return $?
  real::_split "${1-}" || return $?
  _places=$((10#$_places))
  # Pad both ends, so that the cut falls inside the digits and a carry has somewhere to go.
  printf -v _zeros '%0*d' $((_places + 1 + (_point < 0 ? -_point : _point))) 0
  _digits=$_zeros$_digits$_zeros _point=$((_point + ${#_zeros}))
  _kept=${_digits:0:_point+_places}
  if ((${_digits:_point+_places:1} >= 5)); then
    _nines=${_kept##*[!9]} _kept=${_kept:0:${#_kept}-${#_nines}}
    _kept=${_kept%?}$((${_kept: -1} + 1))${_nines//9/0}
  fi
  if ((_sign < 0)) && [[ $_kept == *[!0]* ]]; then _sign=-; else _sign=''; fi
  _digits=${_kept:0:_point} _zeros=${_digits%%[!0]*} _digits=${_digits:${#_zeros}} _kept=${_kept:_point}
  printf '%s\n' "$_sign${_digits:-0}${_kept:+.}$_kept"
}

# Reads $1 as `_sign` (-1, 0 or 1) times 0.`_digits` times ten to the `_point`, with no zero at either end
# of the digits.
real::_split() {
  real::is_number "$1" || returnArgument "${FUNCNAME[1]}: '$1' is not a number" || return $?
  local _plain=${1%[eE]*} _exponent _whole _zeros
  _exponent=${1:${#_plain}+1} _plain=${_plain#[-+]} _whole=${_plain%.*} _digits=${_plain/./}
  _zeros=${_digits%%[!0]*} _digits=${_digits:${#_zeros}}
  _point=$((${#_whole} - ${#_zeros} + ${_exponent//[!-]/}10#0${_exponent#[-+]}))
  _zeros=${_digits##*[!0]} _digits=${_digits:0:${#_digits}-${#_zeros}}
  if [ -z "$_digits" ]; then _sign=0 _point=0; elif [ "${1:0:1}" = - ]; then _sign=-1; else _sign=1; fi
}
