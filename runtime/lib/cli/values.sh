# shellcheck shell=bash
# Checks what the command line gave against the declared types, and hands it over.

cli::_storeOptions() {
  local _cliIndex _cliAt _cliName _cliVariable _cliValue _cliStored=' '
  local -a _cliValues
  for ((_cliIndex = 0; _cliIndex < ${#_USAGE_LABEL[@]}; _cliIndex++)); do
    [[ ${_USAGE_NAMES[_cliIndex]} == -* ]] || continue
    cli::_nameOption "${_USAGE_NAMES[_cliIndex]}"
    [[ $_cliStored != *" $_cliVariable "* ]] ||
      returnArgument "$_CLI_PATH: two options share the variable $_cliVariable" || return $?
    _cliStored+="$_cliVariable " _cliValues=() _cliValue=''
    for ((_cliAt = 0; _cliAt < ${#_CLI_GIVEN[@]}; _cliAt++)); do
      [ "${_CLI_GIVEN[_cliAt]}" -eq "$_cliIndex" ] || continue
      cli::_check "$_cliName" "${_CLI_VALUES[_cliAt]}" || return $?
      _cliValues[${#_cliValues[@]}]=$_cliValue
    done
    [ ${#_cliValues[@]} -gt 0 ] || ! ${_USAGE_REQUIRED[_cliIndex]} || cli::_fail 2 "$_cliName is required" || return $?
    cli::_store
  done
}

# Every declared option is assigned, so that none is taken from the environment.
# The variable's name is an identifier, and values are only referred to.
cli::_store() {
  unset "$_cliVariable"
  if ! cli::_takesValue "$_cliIndex"; then
    _cliValue=${_cliValue:-false}
    if ${_USAGE_REPEATED[_cliIndex]}; then _cliValue=${#_cliValues[@]}; fi
  elif ${_USAGE_REPEATED[_cliIndex]}; then
    eval "$_cliVariable=()"
    [ ${#_cliValues[@]} -eq 0 ] || eval "$_cliVariable=(\"\${_cliValues[@]}\")"
    return 0
  fi
  eval "$_cliVariable=\$_cliValue"
}

# Sets _cliName to the first long one of the spellings $1, or else the first, and _cliVariable to match.
cli::_nameOption() {
  local _lower=abcdefghijklmnopqrstuvwxyz _upper=ABCDEFGHIJKLMNOPQRSTUVWXYZ _rest _letter _before
  _cliName=$1
  [[ " $1" != *' --'* ]] || _cliName=--${1#*--}
  _cliName=${_cliName%% *} _cliVariable=CLI_
  _rest=${_cliName#-}
  _rest=${_rest#-}
  while [ -n "$_rest" ]; do
    _letter=${_rest:0:1} _rest=${_rest:1}
    _before=${_lower%%"$_letter"*}
    [ "$_before" = "$_lower" ] || _letter=${_upper:${#_before}:1}
    _isIdentifier "_$_letter" || _letter=_
    _cliVariable+=$_letter
  done
}

# Words go to the declared arguments in order, leaving enough for the required ones that follow.
cli::_checkPositionals() {
  local _cliIndex _cliAt=0 _cliValue _cliSpare=${#_CLI_ARGUMENTS[@]} _cliCount
  for ((_cliIndex = 0; _cliIndex < ${#_USAGE_LABEL[@]}; _cliIndex++)); do
    if [[ ${_USAGE_NAMES[_cliIndex]} != -* ]] && ${_USAGE_REQUIRED[_cliIndex]}; then _cliSpare=$((_cliSpare - 1)); fi
  done
  for ((_cliIndex = 0; _cliIndex < ${#_USAGE_LABEL[@]}; _cliIndex++)); do
    [[ ${_USAGE_NAMES[_cliIndex]} != -* ]] || continue
    _cliCount=0
    if ${_USAGE_REQUIRED[_cliIndex]}; then _cliCount=1; fi
    while [ "$_cliSpare" -gt 0 ] && { [ "$_cliCount" -eq 0 ] || ${_USAGE_REPEATED[_cliIndex]}; }; do
      _cliCount=$((_cliCount + 1)) _cliSpare=$((_cliSpare - 1))
    done
    for (( ; _cliCount > 0; _cliCount--, _cliAt++)); do
      [ "$_cliAt" -lt ${#_CLI_ARGUMENTS[@]} ] || cli::_fail 2 "${_USAGE_NAMES[_cliIndex]} is required" || return $?
      cli::_check "${_USAGE_NAMES[_cliIndex]}" "${_CLI_ARGUMENTS[_cliAt]}" || return $?
      _CLI_ARGUMENTS[_cliAt]=$_cliValue
    done
  done
  [ "$_cliSpare" -le 0 ] || cli::_fail 2 "too many arguments: expected at most $_cliAt" || return $?
}

# Sets _cliValue to the value $2, normalised by the type of argument _cliIndex, which is called $1.
cli::_check() {
  _cliValue=$2
  case ${_CLI_TYPES[_cliIndex]:-EmptyString} in
    # These change nothing, which saves a fork for each of what may be thousands of files.
    EmptyString | String | Secret | Exists | File)
      validate cli::_fail "${_CLI_TYPES[_cliIndex]:-EmptyString}" "$1" "$2" >/dev/null || return $?
      ;;
    *)
      # The dot keeps the value's own final newlines.
      _cliValue=$(validate cli::_fail "${_CLI_TYPES[_cliIndex]}" "$1" "$2" && printf .) || return $?
      _cliValue=${_cliValue%.}
      _cliValue=${_cliValue%$'\n'}
      ;;
  esac
}
