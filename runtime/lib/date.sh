# shellcheck shell=bash
# Dates in the Gregorian calendar, from year 1 to 9999, and clock times. A date may be in any spelling that
# date::parse reads. There are no time zones, and every day has 86,400 seconds.
#
# Inside, a moment is `day` (its Julian day number) and `clock` (seconds since midnight; empty if no time was given).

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
  local day clock
  date::_count $# 1 && date::_read "$1" && date::_print
}

# Print a date in a format.
#
# Knows %Y %y %m %d %e %j %B %b %A %a %u %w %G %V %H %I %M %S %p %F %T %s and %%, as in strftime, in English.
# A dash, as in %-d, drops the padding.
# Argument: date - String. Required. The date.
# Argument: format - EmptyString. Required. The format.
# Return Code: 2 - Not a real date, or an unknown % code.
# Example: date::format 2024-03-09 "%A, %-d %B %Y"
date::format() {
  local day clock
  date::_count $# 2 && date::_read "$1" && date::_print "$2"
}

# Print a date moved forwards or back. A day that the new month lacks becomes its last day.
# Argument: date - String. Required. The date.
# Argument: amount - Integer. Required. How far; negative to go back.
# Argument: unit - String. Required. days, weeks, months, years, hours, minutes or seconds, with or without the s.
# Return Code: 2 - Bad arguments, or a result outside the years 1 to 9999.
# Example: date::add 2024-01-31 1 month
date::add() {
  local day clock amount year month mday
  date::_count $# 3 && date::_read "$1" && date::_integer "$2" || return $?
  case ${3%s} in
    day) day=$((day + amount)) ;;
    week) day=$((day + amount * 7)) ;;
    month) date::_add_months "$amount" ;;
    year) date::_add_months "$((amount * 12))" ;;
    hour) date::_add_seconds "$((amount * 3600))" ;;
    minute) date::_add_seconds "$((amount * 60))" ;;
    second) date::_add_seconds "$amount" ;;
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
  local day clock first
  date::_count $# 2 && date::_read "$1" && first=$day && date::_read "$2" && printf '%s\n' "$((day - first))"
}

# Print the day of the week, from 1 for Monday to 7 for Sunday.
# Argument: date - String. Required. The date.
# Return Code: 2 - Not a real date.
# Example: date::weekday 2024-03-09
date::weekday() {
  local day clock
  date::_count $# 1 && date::_read "$1" && date::_print %u
}

# Print the ISO 8601 week, as in 2020-W53. Near New Year, its year may not be the date's.
# Argument: date - String. Required. The date.
# Return Code: 2 - Not a real date.
# Example: date::iso_week 2021-01-03
date::iso_week() {
  local day clock
  date::_count $# 1 && date::_read "$1" && date::_print %G-W%V
}

# Succeed if a year has a 29 February.
# Argument: year - PositiveInteger. Required. The year.
# Return Code: 1 - It does not.
# Return Code: 2 - Not an integer.
# Example: date::is_leap_year 2100 || echo "365 days"
date::is_leap_year() {
  local amount
  date::_count $# 1 && date::_integer "$1" && ((amount % 4 == 0 && (amount % 100 != 0 || amount % 400 == 0)))
}

# Print a date's Julian day number.
# Argument: date - String. Required. The date.
# Return Code: 2 - Not a real date.
# Example: date::julian_day 2000-01-01
date::julian_day() {
  local day clock
  date::_count $# 1 && date::_read "$1" && printf '%s\n' "$day"
}

# Print the date that has a Julian day number.
# Argument: number - PositiveInteger. Required. The day number.
# Return Code: 2 - Not an integer, or outside the years 1 to 9999.
# Example: date::from_julian_day 2451545
date::from_julian_day() {
  local day clock='' amount
  date::_count $# 1 && date::_integer "$1" && day=$amount && date::_print
}

# Print the date of Western Easter Sunday.
# Argument: year - PositiveInteger. Required. From 1583 to 9999.
# Return Code: 2 - Not such a year.
# Example: date::easter 2025
date::easter() {
  local day clock='' amount century golden moon
  date::_count $# 1 && date::_integer "$1" || return $?
  ((amount >= 1583 && amount <= 9999)) || returnArgument "date::easter: $1 is not from 1583 to 9999" || return $?
  # `moon` is the days from 21 March to the paschal full moon; Easter is the Sunday after it.
  century=$((amount / 100)) golden=$((amount % 19))
  moon=$(((19 * golden + 15 + century - century / 4 - (8 * century + 13) / 25) % 30))
  date::_from_calendar "$amount" 3 $((21 + moon - (moon == 29 || (moon == 28 && golden > 10))))
  day=$((day + 7 - (day + 1) % 7))
  date::_print
}

# Print the seconds in a clock time, counted from midnight, or in a duration such as 36:00:00.
# Argument: time - String. Required. H:MM or H:MM:SS, or a 12-hour time such as "2:30 pm" or 9am.
# Return Code: 2 - Not a time.
# Example: date::time_to_seconds "2:30 pm"
date::time_to_seconds() {
  local clock
  date::_count $# 1 || return $?
  date::_read_clock "$1" || returnArgument "date::time_to_seconds: '$1' is not a time" || return $?
  printf '%s\n' "$clock"
}

# Print a number of seconds as HH:MM:SS. The hours go past 23 if they need to.
# Argument: seconds - UnsignedInteger. Required. The seconds.
# Return Code: 2 - Not a count of seconds.
# Example: date::seconds_to_time "$SECONDS"
date::seconds_to_time() {
  local amount
  date::_count $# 1 && date::_integer "$1" || return $?
  ((amount >= 0)) || returnArgument "date::seconds_to_time: $1 is negative" || return $?
  printf '%02d:%02d:%02d\n' $((amount / 3600)) $((amount / 60 % 60)) $((amount % 60))
}

date::_count() {
  [ "$1" -eq "$2" ] || returnArgument "${FUNCNAME[1]}: takes $2 argument(s), got $1" || return $?
}

# Sets `amount`. Text reaches arithmetic only through here or through a pattern of digits.
date::_integer() {
  local digits=${1#[-+]}
  case $digits in '' | *[!0123456789]* | ??????????????*)
    returnArgument "${FUNCNAME[1]}: '$1' is not an integer of up to 13 digits" || return $?
    ;;
  esac
  amount=$((${1%"$digits"}10#$digits))
}

# Sets `day` from a year, month and day of the month. Years start in March here, which puts leap days last.
date::_from_calendar() {
  local years=$(($1 - ($2 < 3)))
  day=$((1721119 + 365 * years + years / 4 - years / 100 + years / 400 + (153 * (($2 + 9) % 12) + 2) / 5 + $3))
}

# Sets `year`, `month` and `mday` from Julian day $1.
date::_to_calendar() {
  local rest=$(($1 - 1721120)) centuries
  centuries=$(((4 * rest + 3) / 146097)) rest=$((rest - 146097 * centuries / 4))
  year=$(((4 * rest + 3) / 1461)) rest=$((rest - 1461 * year / 4))
  month=$(((5 * rest + 2) / 153)) mday=$((rest - (153 * month + 2) / 5 + 1))
  year=$((100 * centuries + year + month / 10)) month=$(((month + 2) % 12 + 1))
}

date::_add_months() {
  local months wanted
  date::_to_calendar "$day"
  months=$((year * 12 + month - 1 + $1)) wanted=$mday
  date::_from_calendar $((months / 12)) $((months % 12 + 1)) "$wanted"
  date::_to_calendar "$day"
  ((mday == wanted)) || day=$((day - mday))
}

date::_add_seconds() {
  local total=$((day * 86400 + ${clock:-0} + $1))
  day=$((total / 86400)) clock=$((total % 86400))
}

# Prints the moment in format $1, or else in ISO 8601.
date::_print() {
  local rest=${1-%F${clock:+T%T}} text='' year month mday code value width pad
  ((day >= 1721426 && day <= 5373484)) ||
    returnArgument "${FUNCNAME[1]}: the date is outside the years 1 to 9999" || return $?
  date::_to_calendar "$day"
  while [[ $rest == *%* ]]; do
    text+=${rest%%\%*} rest=${rest#*%} pad=true
    [ "${rest:0:1}" != - ] || rest=${rest:1} pad=false
    code=${rest:0:1} rest=${rest:1} value='' width=''
    date::_field "$day" "${clock:-0}" || returnArgument "${FUNCNAME[1]}: unknown code '%$code'" || return $?
    if $pad && [ -n "$width" ]; then printf -v value "%${width}d" "$value"; fi
    text+=$value
  done
  printf '%s\n' "$text$rest"
}

# Sets `value` and `width` for `code`, on day $1 at second $2. The codes are told apart by number, since
# `shopt -s nocasematch` would confuse %m with %M.
date::_field() {
  local day number names
  printf -v number %d "'$code"
  case $((number < 97))$code in
    1Y) value=$year width=04 ;;
    0y) value=$((year % 100)) width=02 ;;
    0m) value=$month width=02 ;;
    0d) value=$mday width=02 ;;
    0e) value=$mday width=2 ;;
    0j) date::_from_calendar "$year" 1 0 && value=$(($1 - day)) width=03 ;;
    1B | 0b) date::_names month && value=${names[month - 1]:0:number < 97 ? 9 : 3} ;;
    1A | 0a) date::_names weekday && value=${names[$1 % 7]:0:number < 97 ? 9 : 3} ;;
    0u) value=$(($1 % 7 + 1)) ;;
    0w) value=$((($1 + 1) % 7)) ;;
    1G | 1V)
      # A week belongs to the year of its Thursday.
      local thursday=$(($1 - $1 % 7 + 3)) year month mday
      date::_to_calendar "$thursday"
      date::_from_calendar "$year" 1 1
      if [ "$code" = G ]; then value=$year width=04; else value=$(((thursday - day) / 7 + 1)) width=02; fi
      ;;
    1H) value=$(($2 / 3600)) width=02 ;;
    1I) value=$((($2 / 3600 + 11) % 12 + 1)) width=02 ;;
    1M) value=$(($2 / 60 % 60)) width=02 ;;
    1S) value=$(($2 % 60)) width=02 ;;
    0p) if (($2 < 43200)); then value=AM; else value=PM; fi ;;
    0s) value=$((($1 - 2440588) * 86400 + $2)) ;;
    1F) printf -v value %04d-%02d-%02d "$year" "$month" "$mday" ;;
    1T) printf -v value %02d:%02d:%02d $(($2 / 3600)) $(($2 / 60 % 60)) $(($2 % 60)) ;;
    1%) value=% ;;
    *) return 1 ;;
  esac
}

date::_names() {
  if [ "$1" = month ]; then
    names=(January February March April May June July August September October November December)
  else
    names=(Monday Tuesday Wednesday Thursday Friday Saturday Sunday)
  fi
}
