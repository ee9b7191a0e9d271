# shellcheck shell=bash
# Reading the spellings of dates and times.

# Sets `day` and `clock`.
date::_read() {
  { date::_read_moment "$1" && ((day >= 1721426 && day <= 5373484)); } ||
    returnArgument "${FUNCNAME[1]}: '$1' is not a date" || return $?
}

date::_read_moment() {
  local amount text zone offset='[-+][0-9]{2}(:?[0-5][0-9])?' timed
  clock=''
  case $1 in
    now) text=$(command date '+%Y-%m-%d %H:%M:%S') && date::_read_moment "$text" ;;
    today) date::_read_moment now && clock='' ;;
    yesterday) date::_read_moment today && day=$((day - 1)) ;;
    tomorrow) date::_read_moment today && day=$((day + 1)) ;;
    @*) date::_integer "${1#@}" 2>/dev/null && day=2440588 && date::_add_seconds "$amount" ;;
    *:* | *[AaPp][Mm])
      # The year comes last in what the date program and git print.
      timed="^(.*[0-9])(T|,? +)([0-9]{1,2}(:[0-9:.]+| ?[AaPp][Mm])( ?[AaPp][Mm])?)( ?(Z|UTC|GMT))?( [0-9]{4})?( ?($offset))?( [0-9]{4})?\$"
      [[ $1 =~ $timed ]] || return 1
      text=${BASH_REMATCH[3]} zone=${BASH_REMATCH[10]-} zone=${zone/:/}
      date::_read_day "${BASH_REMATCH[1]}${BASH_REMATCH[8]-}${BASH_REMATCH[12]-}" || return 1
      date::_read_clock "$text" && ((clock < 86400)) || return 1
      [ -n "$zone" ] || return 0
      amount=$((10#${zone:1:2} * 3600 + 10#0${zone:3} * 60))
      ((amount < 86400)) || return 1
      if [[ $zone == -* ]]; then date::_add_seconds "$amount"; else date::_add_seconds "$((-amount))"; fi
      ;;
    *) date::_read_day "$1" ;;
  esac
}

date::_read_day() {
  local year month mday number
  local iso='^([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})$' packed='^([0-9]{4})([0-9]{2})([0-9]{2})$'
  local slashes='^([0-9]{1,2})/([0-9]{1,2})/([0-9]{4})$' dots='^([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{4})$'
  local weekday='^(([A-Za-z]+),? +)?' nth='([0-9]{1,2})(st|nd|rd|th)?' name='([A-Za-z]+)\.?' last=',?[ -]+([0-9]{4})$'
  local day_first="${weekday}${nth}[ -]+$name$last" month_first="${weekday}${name}[ -]+$nth$last"
  if [[ $1 =~ $iso || $1 =~ $packed ]]; then
    set -- "${BASH_REMATCH[1]}" "${BASH_REMATCH[2]}" "${BASH_REMATCH[3]}"
  elif [[ $1 =~ $slashes ]]; then
    set -- "${BASH_REMATCH[3]}" "${BASH_REMATCH[1]}" "${BASH_REMATCH[2]}"
  elif [[ $1 =~ $dots ]]; then
    set -- "${BASH_REMATCH[3]}" "${BASH_REMATCH[2]}" "${BASH_REMATCH[1]}"
  elif [[ $1 =~ $day_first ]] && date::_read_name month "${BASH_REMATCH[5]}"; then
    set -- "${BASH_REMATCH[6]}" "$number" "${BASH_REMATCH[3]}" "${BASH_REMATCH[2]-}"
  elif [[ $1 =~ $month_first ]] && date::_read_name month "${BASH_REMATCH[3]}"; then
    set -- "${BASH_REMATCH[6]}" "$number" "${BASH_REMATCH[4]}" "${BASH_REMATCH[2]-}"
  else
    return 1
  fi
  [[ $1$2$3 != *[!0123456789]* ]] && { [ -z "${4-}" ] || date::_read_name weekday "$4"; } || return 1
  # A day that does not exist comes back as another.
  date::_from_calendar $((10#$1)) $((10#$2)) $((10#$3))
  date::_to_calendar "$day"
  ((year == 10#$1 && month == 10#$2 && mday == 10#$3))
}

# Sets `number` to the "month" or "weekday" ($1) that $2 starts, in any case: as base-36 digits, a and A are equal.
date::_read_name() {
  local names name LC_ALL=C
  [[ $2 == ???* && $2 != *[!A-Za-z]* ]] && ((${#2} <= 9)) || return 1
  date::_names "$1"
  number=0
  for name in "${names[@]}"; do
    number=$((number + 1))
    ((36#$2 != 36#${name:0:${#2}})) || return 0
  done
  return 1
}

# Sets `clock`. A fraction of a second is dropped.
date::_read_clock() {
  local hours shape='^([0-9]{1,9})(:([0-5][0-9])(:([0-5][0-9])(\.[0-9]+)?)?)?( ?([AaPp])[Mm])?$'
  [[ $1 =~ $shape && -n ${BASH_REMATCH[2]-}${BASH_REMATCH[8]-} ]] || return 1
  hours=$((10#${BASH_REMATCH[1]}))
  case ${BASH_REMATCH[8]-} in
    [Aa]) ((hours >= 1 && hours <= 12)) && hours=$((hours % 12)) ;;
    [Pp]) ((hours >= 1 && hours <= 12)) && hours=$((hours % 12 + 12)) ;;
  esac || return 1
  clock=$((hours * 3600 + 10#0${BASH_REMATCH[3]-} * 60 + 10#0${BASH_REMATCH[5]-}))
}
