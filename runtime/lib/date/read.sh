# shellcheck shell=bash
# Reading the spellings of dates and times.

# Sets `_day`, `_clock` and `_unix`.
date::_read() {
  { date::_read_moment "$1" && ((_day >= 1721426 && _day <= 5373484)); } ||
    returnArgument "${FUNCNAME[1]}: '$1' is not a date" || return $?
}

date::_read_moment() {
  local _amount _text _zone _offset='[-+][0-9]{2}(:?[0-5][0-9])?' _timed
  _clock='' _unix=''
  case $1 in
    now) _text=$(command date '+%Y-%m-%d %H:%M:%S@%s') && date::_read_moment "${_text%@*}" && _unix=${_text#*@} ;;
    today) date::_read_moment now && _clock='' _unix='' ;;
    yesterday) date::_read_moment today && _day=$((_day - 1)) ;;
    tomorrow) date::_read_moment today && _day=$((_day + 1)) ;;
    @*) date::_integer "${1#@}" 2>/dev/null && _day=2440588 && date::_add_seconds "$_amount" ;;
    *:* | *[AaPp][Mm])
      # The year comes last in what the date program and git print.
      _timed="^(.*[0-9])(T|,? +)([0-9]{1,2}(:[0-9:.]+| ?[AaPp][Mm])( ?[AaPp][Mm])?)( ?(Z|UTC|GMT))?( [0-9]{4})?( ?($_offset))?( [0-9]{4})?\$"
      [[ $1 =~ $_timed ]] || return 1
      _text=${BASH_REMATCH[3]} _zone=${BASH_REMATCH[10]-} _zone=${_zone/:/}
      date::_read_day "${BASH_REMATCH[1]}${BASH_REMATCH[8]-}${BASH_REMATCH[12]-}" || return 1
      date::_read_clock "$_text" && ((_clock < 86400)) || return 1
      [ -n "$_zone" ] || return 0
      _amount=$((10#${_zone:1:2} * 3600 + 10#0${_zone:3} * 60))
      ((_amount < 86400)) || return 1
      if [[ $_zone == -* ]]; then date::_add_seconds "$_amount"; else date::_add_seconds "$((-_amount))"; fi
      ;;
    *) date::_read_day "$1" ;;
  esac
}

date::_read_day() {
  local _year _month _mday _number
  local _iso='^([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})$' _packed='^([0-9]{4})([0-9]{2})([0-9]{2})$'
  local _slashes='^([0-9]{1,2})/([0-9]{1,2})/([0-9]{4})$' _dots='^([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{4})$'
  local _weekday='^(([A-Za-z]+),? +)?' _nth='([0-9]{1,2})(st|nd|rd|th)?' _name='([A-Za-z]+)\.?' _last=',?[ -]+([0-9]{4})$'
  local _day_first="${_weekday}${_nth}[ -]+$_name$_last" _month_first="${_weekday}${_name}[ -]+$_nth$_last"
  if [[ $1 =~ $_iso || $1 =~ $_packed ]]; then
    set -- "${BASH_REMATCH[1]}" "${BASH_REMATCH[2]}" "${BASH_REMATCH[3]}"
  elif [[ $1 =~ $_slashes ]]; then
    set -- "${BASH_REMATCH[3]}" "${BASH_REMATCH[1]}" "${BASH_REMATCH[2]}"
  elif [[ $1 =~ $_dots ]]; then
    set -- "${BASH_REMATCH[3]}" "${BASH_REMATCH[2]}" "${BASH_REMATCH[1]}"
  elif [[ $1 =~ $_day_first ]] && date::_read_name month "${BASH_REMATCH[5]}"; then
    set -- "${BASH_REMATCH[6]}" "$_number" "${BASH_REMATCH[3]}" "${BASH_REMATCH[2]-}"
  elif [[ $1 =~ $_month_first ]] && date::_read_name month "${BASH_REMATCH[3]}"; then
    set -- "${BASH_REMATCH[6]}" "$_number" "${BASH_REMATCH[4]}" "${BASH_REMATCH[2]-}"
  else
    return 1
  fi
  [[ $1$2$3 != *[!0123456789]* ]] && { [ -z "${4-}" ] || date::_read_name weekday "$4"; } || return 1
  # A day that does not exist comes back as another.
  date::_from_calendar $((10#$1)) $((10#$2)) $((10#$3))
  date::_to_calendar "$_day"
  ((_year == 10#$1 && _month == 10#$2 && _mday == 10#$3))
}

# Sets `_number` to the "month" or "weekday" ($1) that $2 starts, in any case: as base-36 digits, a and A are equal.
date::_read_name() {
  local _names _name LC_ALL=C
  [[ $2 == ???* && $2 != *[!A-Za-z]* ]] && ((${#2} <= 9)) || return 1
  date::_names "$1"
  _number=0
  for _name in "${_names[@]}"; do
    _number=$((_number + 1))
    ((36#$2 != 36#${_name:0:${#2}})) || return 0
  done
  return 1
}

# Sets `_clock`. A fraction of a second is dropped.
date::_read_clock() {
  local _hours _shape='^([0-9]{1,9})(:([0-5][0-9])(:([0-5][0-9])(\.[0-9]+)?)?)?( ?([AaPp])[Mm])?$'
  [[ $1 =~ $_shape && -n ${BASH_REMATCH[2]-}${BASH_REMATCH[8]-} ]] || return 1
  _hours=$((10#${BASH_REMATCH[1]}))
  case ${BASH_REMATCH[8]-} in
    [Aa]) ((_hours >= 1 && _hours <= 12)) && _hours=$((_hours % 12)) ;;
    [Pp]) ((_hours >= 1 && _hours <= 12)) && _hours=$((_hours % 12 + 12)) ;;
  esac || return 1
  _clock=$((_hours * 3600 + 10#0${BASH_REMATCH[3]-} * 60 + 10#0${BASH_REMATCH[5]-}))
}
