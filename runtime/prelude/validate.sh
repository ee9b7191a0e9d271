# shellcheck shell=bash
# Checking values against types. A type is a function `__validateTypeName VALUE` that prints
# the normalised value, or prints nothing and fails.

# Check values against types, and print each normalised value on a line.
# Types ignore case. A blank type or name repeats the one before.
# Argument: handler - Callable. Required. Called with 2 and a message at the first bad value.
# Argument: type - Type. Required. One of those that validateTypeList prints.
# Argument: name - String. Required. What to call the value in a message.
# Argument: value - EmptyString. Required. The value to check.
# Argument: more... - EmptyString. Optional. Further triples of type, name and value.
# Return Code: 2 - A value is bad, a type is unknown, or the arguments are not in threes.
# Example: port=$(validate "$handler" PositiveInteger port "${1-}") || return $?
validate() {
  local _validateHandler=${1-} _validateType='' _validateName='' _validateHint
  [[ $# -ge 4 && $(($# % 3)) -eq 1 ]] ||
    _callHandler 2 "$_validateHandler" "validate: expected a handler, then TYPE NAME VALUE triples" || return $?
  shift
  while [ $# -gt 0 ]; do
    _validateName=${2:-$_validateName} _validateHint=''
    if [[ -n $1 || -z $_validateType ]]; then
      _findType "$1" || _callHandler 2 "$_validateHandler" "validate: unknown type '$1'" || return $?
    fi
    if ! "__validateType$_validateType" "$3"; then
      _callHandler 2 "$_validateHandler" "${_validateName:-value}: expected $_validateType${_validateHint:-, got \"$3\"}" || return $?
    fi
    shift 3
  done
}

# Print the name of every type and alias, one to a line.
# Example: validateTypeList
validateTypeList() {
  local _typeFunction
  declare -F | while IFS= read -r _typeFunction; do
    if [[ $_typeFunction == *' __validateType'?* ]]; then printf '%s\n' "${_typeFunction#* __validateType}"; fi
  done
}

# Test whether every name is a type or an alias.
# Argument: type... - EmptyString. Required. Names, in any case.
# Return Code: 1 - One is not.
# Return Code: 2 - No name was given.
# Example: isValidateType int URL
isValidateType() {
  local _validateType
  [ $# -gt 0 ] || returnArgument "isValidateType: no type named" || return $?
  while [ $# -gt 0 ]; do
    _findType "$1" || return 1
    shift
  done
}

# Sets _validateType to the spelling that the type's function has.
_findType() {
  _validateType=$1
  [[ -n $1 && $1 != *=* ]] || return 1
  declare -F "__validateType$1" >/dev/null && return 0
  # Listing functions takes a fork; reading the built-in ones from their file does not.
  _matchType "__validateType$1" __validateType <"$_RUNTIME_HOME/prelude/types.sh" ||
    _matchType "$1" '' <<<"$(validateTypeList)"
}

# Finds the line of stdin that starts with the word $1 in any case, and drops the prefix $2 from it.
_matchType() {
  local _typeWord _typeRest _typeFound=1 _typeCase=-u
  if shopt -q nocasematch; then _typeCase=-s; fi
  shopt -s nocasematch
  while IFS='( ' read -r _typeWord _typeRest; do
    if [[ $_typeWord == "$1" ]]; then
      _validateType=${_typeWord#"$2"} _typeFound=0
      break
    fi
  done
  shopt "$_typeCase" nocasematch
  return "$_typeFound"
}
