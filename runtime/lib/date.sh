# shellcheck shell=bash
# Dates in the Gregorian calendar, from year 1 to 9999, and clock times. A date may be in any spelling that
# date::parse reads. There are no time zones, and every day has 86,400 seconds.
#
# Inside, a moment is `_day` (its Julian day number) and `_clock` (seconds since midnight; empty if no time was given).
# `_unix` is its Unix time if it is `now`, which alone is in a zone; otherwise it is empty.

source "${BASH_SOURCE[0]%/*}/date/read.sh" || return $?

# Print a date as YYYY-MM-DD, or as YYYY-MM-DDTHH:MM:SS if it has a time.
#
# Reads 2024-03-09, 2024/3/9, 20240309, 3/9/2024, 9.3.2024, "9 March 2024" and "Sat, Mar 9th, 2024", each with
# an optional time; @SECONDS since 1970; and now, today, yesterday and tomorrow, by the local clock.
# A time that has an offset such as +02:00 is turned into UTC.
# Argument: date - String. Required. The date.
# Return Code: 2 - Not a real date.
# Example: date::parse "March 9, 2024 2:30 pm"
date::parse() {
  local _day _clock _unix
  date::_count $# 1 && date::_read "$1" && date::_print
}

# Print a date in a format.
#
# Knows %Y %y %m %d %e %j %B %b %A %a %u %w %G %V %U %H %I %M %S %p %F %D %T %s %n and %%, as in strftime, in English.
# A dash, as in %-d, drops the padding. %s takes a time to be UTC, except that of `now`.
# Argument: date - String. Required. The date.
# Argument: format - EmptyString. Required. The format.
# Return Code: 2 - Not a real date, or an unknown % code.
# Example: date::format 2024-03-09 "%A, %-d %B %Y"
date::format() {
  local _day _clock _unix
  date::_count $# 2 && date::_read "$1" && date::_print "$2"
}

# Print a date moved forwards or back. A day that the new month lacks becomes its last day.
# Argument: date - String. Required. The date.
# Argument: amount - Integer. Required. How far; negative to go back.
# Argument: unit - String. Required. days, weeks, months, years, hours, minutes or seconds, with or without the s.
# Return Code: 2 - Bad arguments, or a result outside the years 1 to 9999.
# Example: date::add 2024-01-31 1 month
date::add() {
  local _day _clock _unix _amount _year _month _mday
  date::_count $# 3 && date::_read "$1" && date::_integer "$2" || return $?
  case ${3%s} in
    day) _day=$((_day + _amount)) ;;
    week) _day=$((_day + _amount * 7)) ;;
    month) date::_add_months "$_amount" ;;
    year) date::_add_months "$((_amount * 12))" ;;
    hour) date::_add_seconds "$((_amount * 3600))" ;;
    minute) date::_add_seconds "$((_amount * 60))" ;;
    second) date::_add_seconds "$_amount" ;;
    *) returnArgument "date::add: '$3' is not days, weeks, months, years, hours, minutes or seconds" || return $? ;;
  esac
  date::_print
}

# Print how many days the second date is after the first; negative if before. Times are ignored.
# Argument: from - String. Required. The first date.
# Argument: to - String. Required. The second date.
# Return Code: 2 - Not a real date.
# Example: date::days_between today 2030-01-01
date::days_between() {
  local _day _clock _unix _first
  date::_count $# 2 && date::_read "$1" && _first=$_day && date::_read "$2" && printf '%s\n' "$((_day - _first))"
}

# Print the day of the week, from 1 for Monday to 7 for Sunday.
# Argument: date - String. Required. The date.
# Return Code: 2 - Not a real date.
# Example: date::weekday 2024-03-09
date::weekday() {
  local _day _clock _unix
  date::_count $# 1 && date::_read "$1" && date::_print %u
}

# Print the ISO 8601 week, as in 2020-W53. Near New Year, its year may not be the date's.
# Argument: date - String. Required. The date.
# Return Code: 2 - Not a real date.
# Example: date::iso_week 2021-01-03
date::iso_week() {
  local _day _clock _unix
  date::_count $# 1 && date::_read "$1" && date::_print %G-W%V
}

# Succeed if a year has a 29 February.
# Argument: year - PositiveInteger. Required. The year.
# Return Code: 1 - It does not.
# Return Code: 2 - Not an integer.
# Example: date::is_leap_year 2100 || echo "365 days"
date::is_leap_year() {
  local _amount
  date::_count $# 1 && date::_integer "$1" && ((_amount % 4 == 0 && (_amount % 100 != 0 || _amount % 400 == 0)))
}

# Print a date's Julian day number.
# Argument: date - String. Required. The date.
# Return Code: 2 - Not a real date.
# Example: date::julian_day 2000-01-01
date::julian_day() {
  local _day _clock _unix
  date::_count $# 1 && date::_read "$1" && printf '%s\n' "$_day"
}

# Print the date that has a Julian day number.
# Argument: number - PositiveInteger. Required. The day number.
# Return Code: 2 - Not an integer, or outside the years 1 to 9999.
# Example: date::from_julian_day 2451545
date::from_julian_day() {
  local _day _clock='' _amount
  date::_count $# 1 && date::_integer "$1" && _day=$_amount && date::_print
}

# Print the date of Western Easter Sunday.
# Argument: year - PositiveInteger. Required. From 1583 to 9999.
# Return Code: 2 - Not such a year.
# Example: date::easter 2025
date::easter() {
  local _day _clock='' _amount _century _golden _moon
  date::_count $# 1 && date::_integer "$1" || return $?
  ((_amount >= 1583 && _amount <= 9999)) || returnArgument "date::easter: $1 is not from 1583 to 9999" || return $?
  # `_moon` is the days from 21 March to the paschal full moon; Easter is the Sunday after it.
  _century=$((_amount / 100)) _golden=$((_amount % 19))
  _moon=$(((19 * _golden + 15 + _century - _century / 4 - (8 * _century + 13) / 25) % 30))
  date::_from_calendar "$_amount" 3 $((21 + _moon - (_moon == 29 || (_moon == 28 && _golden > 10))))
  _day=$((_day + 7 - (_day + 1) % 7))
  date::_print
}

# Print the seconds in a clock time, counted from midnight, or in a duration such as 36:00:00.
# Argument: time - String. Required. H:MM or H:MM:SS, or a 12-hour time such as "2:30 pm" or 9am.
# Return Code: 2 - Not a time.
# Example: date::time_to_seconds "2:30 pm"
date::time_to_seconds() {
  local _clock
  date::_count $# 1 || return $?
  date::_read_clock "$1" || returnArgument "date::time_to_seconds: '$1' is not a time" || return $?
  printf '%s\n' "$_clock"
}

# Print a number of seconds as HH:MM:SS. The hours go past 23 if they need to.
# Argument: seconds - UnsignedInteger. Required. The seconds.
# Return Code: 2 - Not a count of seconds.
# Example: date::seconds_to_time "$SECONDS"
date::seconds_to_time() {
  local _amount
  date::_count $# 1 && date::_integer "$1" || return $?
  ((_amount >= 0)) || returnArgument "date::seconds_to_time: $1 is negative" || return $?
  printf '%02d:%02d:%02d\n' $((_amount / 3600)) $((_amount / 60 % 60)) $((_amount % 60))
}

date::_count() {
  [ "$1" -eq "$2" ] || returnArgument "${FUNCNAME[1]}: takes $2 argument(s), got $1" || return $?
}

# Sets `_amount`. Text reaches arithmetic only through here or through a pattern of digits.
date::_integer() {
  local _digits=${1#[-+]}
  case $_digits in '' | *[!0123456789]* | ??????????????*)
    returnArgument "${FUNCNAME[1]}: '$1' is not an integer of up to 13 digits" || return $?
    ;;
  esac
  _amount=$((${1%"$_digits"}10#$_digits))
}

# Sets `_day` from a year, month and day of the month. Years start in March here, which puts leap days last.
date::_from_calendar() {
  local _years=$(($1 - ($2 < 3)))
  _day=$((1721119 + 365 * _years + _years / 4 - _years / 100 + _years / 400 + (153 * (($2 + 9) % 12) + 2) / 5 + $3))
}

# Sets `_year`, `_month` and `_mday` from Julian day $1.
date::_to_calendar() {
  local _rest=$(($1 - 1721120)) _centuries
  _centuries=$(((4 * _rest + 3) / 146097)) _rest=$((_rest - 146097 * _centuries / 4))
  _year=$(((4 * _rest + 3) / 1461)) _rest=$((_rest - 1461 * _year / 4))
  _month=$(((5 * _rest + 2) / 153)) _mday=$((_rest - (153 * _month + 2) / 5 + 1))
  _year=$((100 * _centuries + _year + _month / 10)) _month=$(((_month + 2) % 12 + 1))
}

date::_add_months() {
  local _months _wanted
  date::_to_calendar "$_day"
  _months=$((_year * 12 + _month - 1 + $1)) _wanted=$_mday
  date::_from_calendar $((_months / 12)) $((_months % 12 + 1)) "$_wanted"
  date::_to_calendar "$_day"
  ((_mday == _wanted)) || _day=$((_day - _mday))
}

date::_add_seconds() {
  local _total=$((_day * 86400 + ${_clock:-0} + $1))
  _day=$((_total / 86400)) _clock=$((_total % 86400))
}

# Prints the moment in format $1, or else in ISO 8601.
date::_print() {
  local _rest=${1-%F${_clock:+T%T}} _text='' _year _month _mday _code _value _width _pad
  ((_day >= 1721426 && _day <= 5373484)) ||
    returnArgument "${FUNCNAME[1]}: the date is outside the years 1 to 9999" || return $?
  date::_to_calendar "$_day"
  while [[ $_rest == *%* ]]; do
    _text+=${_rest%%\%*} _rest=${_rest#*%} _pad=true
    [ "${_rest:0:1}" != - ] || _rest=${_rest:1} _pad=false
    _code=${_rest:0:1} _rest=${_rest:1} _value='' _width=''
    date::_field "$_day" "${_clock:-0}" || returnArgument "${FUNCNAME[1]}: unknown code '%$_code'" || return $?
    if $_pad && [ -n "$_width" ]; then printf -v _value "%${_width}d" "$_value"; fi
    _text+=$_value
  done
  printf '%s\n' "$_text$_rest"
}

# Sets `_value` and `_width` for `_code`, on day $1 at second $2. The codes are told apart by number, since
# `shopt -s nocasematch` would confuse %m with %M.
date::_field() {
  local _day _number _names
  printf -v _number %d "'$_code"
  case $((_number < 97))$_code in
    1Y) _value=$_year _width=04 ;;
    0y) _value=$((_year % 100)) _width=02 ;;
    0m) _value=$_month _width=02 ;;
    0d) _value=$_mday _width=02 ;;
    0e) _value=$_mday _width=2 ;;
    0j) date::_from_calendar "$_year" 1 0 && _value=$(($1 - _day)) _width=03 ;;
    1B | 0b) date::_names month && _value=${_names[_month - 1]:0:_number < 97 ? 9 : 3} ;;
    1A | 0a) date::_names weekday && _value=${_names[$1 % 7]:0:_number < 97 ? 9 : 3} ;;
    0u) _value=$(($1 % 7 + 1)) ;;
    0w) _value=$((($1 + 1) % 7)) ;;
    1G | 1V)
      # A week belongs to the year of its Thursday.
      local _thursday=$(($1 - $1 % 7 + 3)) _year _month _mday
      date::_to_calendar "$_thursday"
      date::_from_calendar "$_year" 1 1
      if [ "$_code" = G ]; then _value=$_year _width=04; else _value=$(((_thursday - _day) / 7 + 1)) _width=02; fi
      ;;
    1U) date::_from_calendar "$_year" 1 1 && _value=$((($1 - _day + 7 - ($1 + 1) % 7) / 7)) _width=02 ;;
    1H) _value=$(($2 / 3600)) _width=02 ;;
    1I) _value=$((($2 / 3600 + 11) % 12 + 1)) _width=02 ;;
    1M) _value=$(($2 / 60 % 60)) _width=02 ;;
    1S) _value=$(($2 % 60)) _width=02 ;;
    0p) if (($2 < 43200)); then _value=AM; else _value=PM; fi ;;
    0s) _value=${_unix:-$((($1 - 2440588) * 86400 + $2))} ;;
    1F) printf -v _value %04d-%02d-%02d "$_year" "$_month" "$_mday" ;;
    1D) printf -v _value %02d/%02d/%02d "$_month" "$_mday" $((_year % 100)) ;;
    1T) printf -v _value %02d:%02d:%02d $(($2 / 3600)) $(($2 / 60 % 60)) $(($2 % 60)) ;;
    0n) _value=$'\n' ;;
    1%) _value=% ;;
    *) return 1 ;;
  esac
}

date::_names() {
  if [ "$1" = month ]; then
    _names=(January February March April May June July August September October November December)
  else
    _names=(Monday Tuesday Wednesday Thursday Friday Saturday Sunday)
  fi
}
