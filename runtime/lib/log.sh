# shellcheck shell=bash
# Messages for people, on stderr.

_LOG_LEVEL=normal

# Set how much is logged, or print the setting.
# Argument: level - String. Optional. `quiet` hides info, `normal` is the default, `verbose` shows debug.
# Return Code: 2 - No such level.
# Example: log::level quiet
log::level() {
  if [ $# -eq 0 ]; then
    printf '%s\n' "$_LOG_LEVEL"
  elif [ "$#$1" = 1quiet ] || [ "$#$1" = 1normal ] || [ "$#$1" = 1verbose ]; then
    _LOG_LEVEL=$1
  else
    throwArgument usageError "level: expected quiet, normal or verbose" || return $?
  fi
}

# Log a detail, if the level is verbose or DEBUG is on.
# DEBUG is off when it is blank, 0, false, no or off.
# Argument: message... - EmptyString. Optional. Words, joined by spaces.
# Example: log::debug "cache is in $cache"
log::debug() {
  if [ "$_LOG_LEVEL" = verbose ] || _isOn "${DEBUG-}"; then log::_write 2 debug "$@"; fi
}

# Log progress, unless the level is quiet.
# Argument: message... - EmptyString. Optional. Words, joined by spaces.
# Example: log::info "copied $count files"
log::info() {
  [ "$_LOG_LEVEL" = quiet ] || log::_write 36 info "$@"
}

# Log a warning.
# Argument: message... - EmptyString. Optional. Words, joined by spaces.
# Example: log::warn "the disk is nearly full"
log::warn() {
  log::_write 33 warning "$@"
}

# Log an error, and carry on.
# Argument: message... - EmptyString. Optional. Words, joined by spaces.
# Example: log::error "cannot reach $host"
log::error() {
  log::_write 31 error "$@"
}

# Log an error, then exit the shell with status 1.
# Argument: message... - EmptyString. Optional. Words, joined by spaces.
# Example: [ -d "$site" ] || log::die "$site is missing"
log::die() {
  log::_write 31 error "$@"
  exit 1
}

# Print text in a colour, for use in a message.
# The text is plain if stderr is not a terminal, TERM is dumb or NO_COLOR is set.
# Argument: color - String. Required. red, green, yellow, blue, magenta, cyan, bold or dim.
# Argument: text... - EmptyString. Optional. Words, joined by spaces.
# Return Code: 2 - No such colour.
# Example: log::info "tests $(log::color green passed)"
log::color() {
  local IFS=' ' _code
  case ${1-} in
    bold) _code=1 ;;
    dim) _code=2 ;;
    red) _code=31 ;;
    green) _code=32 ;;
    yellow) _code=33 ;;
    blue) _code=34 ;;
    magenta) _code=35 ;;
    cyan) _code=36 ;;
    *) throwArgument usageError "no such colour: '${1-}'" || return $? ;;
  esac
  shift
  if log::_colored; then printf '\033[%sm%s\033[0m\n' "$_code" "${*-}"; else printf '%s\n' "${*-}"; fi
}

log::_colored() {
  [[ -t 2 && -z ${NO_COLOR-} && ${TERM-} != dumb ]]
}

log::_write() {
  local IFS=' ' _label=$2:
  if log::_colored; then _label=$'\033['$1m$_label$'\033[0m'; fi
  shift 2
  printf '%s %s\n' "$_label" "${*-}" >&2
}
