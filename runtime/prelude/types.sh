# shellcheck shell=bash
# The built-in types. Each definition starts its line, where _findType looks for it.
# A type may set _validateHint, which then stands in the message in place of the value.

__validateTypeEmptyString() { printf '%s\n' "$1"; }
__validateTypeString() { [ -n "$1" ] && printf '%s\n' "$1"; }
__validateTypeEnvironmentVariable() { _isIdentifier "$1" && printf '%s\n' "$1"; }

__validateTypeSecret() {
  _validateHint=', got nothing'
  __validateTypeString "$1"
}

__validateTypeDate() {
  [[ $1 == [0-9][0-9][0-9][0-9]-[01][0-9]-[0-3][0-9] && $1 != *[!0123456789-]* ]] || return 1
  local _year=$((10#${1:0:4})) _day=$((10#${1:8})) _last=31
  case ${1:5:2} in
    00 | 1[3-9]) return 1 ;;
    02) _last=$((28 + (_year % 4 == 0 && (_year % 100 != 0 || _year % 400 == 0)))) ;;
    0[469] | 11) _last=30 ;;
  esac
  ((_year >= 1 && _day >= 1 && _day <= _last)) && printf '%s\n' "$1"
}

__validateTypeURL() {
  local _shape='^[A-Za-z][A-Za-z0-9+.-]*://([^/?#@]*@)?([^][/?#@:]+|\[[0-9A-Fa-f:.]+\])(:[0-9]+)?([/?#].*)?$'
  # A URL may carry a password.
  [[ $1 != *@* ]] || _validateHint=', got something else'
  [[ $1 != *[[:space:][:cntrl:]]* && ($1 =~ $_shape || $1 == file:///*) ]] && printf '%s\n' "$1"
}

__validateTypeBoolean() { { [ "$1" = true ] || [ "$1" = false ]; } && printf '%s\n' "$1"; }

__validateTypeBooleanLike() {
  case $1 in
    1 | [Yy] | [Yy][Ee][Ss] | [Oo][Nn] | [Tt][Rr][Uu][Ee]) printf 'true\n' ;;
    0 | [Nn] | [Nn][Oo] | [Oo][Ff][Ff] | [Ff][Aa][Ll][Ss][Ee]) printf 'false\n' ;;
    *) return 1 ;;
  esac
}

__validateTypeFlag() {
  case $1 in
    -[A-Za-z]* | --?*) printf 'true\n' ;;
    *) __validateTypeBooleanLike "${1:-false}" ;;
  esac
}

# Leading zeros go, since arithmetic would read them as octal, and so does anything that would overflow.
__validateTypeInteger() {
  local _digits=${1#[+-]}
  [[ -n $_digits && $_digits != *[!0123456789]* ]] || return 1
  _digits=${_digits#"${_digits%%[!0]*}"}
  [[ -z $_digits || $1 != -* ]] || _digits=-$_digits
  [ "$((_digits))" = "${_digits:-0}" ] && printf '%s\n' "${_digits:-0}"
}

__validateTypeUnsignedInteger() { [[ $1 != -* ]] && __validateTypeInteger "$1"; }
__validateTypePositiveInteger() { [[ $1 == *[1-9]* ]] && __validateTypeUnsignedInteger "$1"; }

__validateTypeNumber() {
  local _shape='^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?$'
  [[ $1 != *[!0123456789.eE+-]* && $1 =~ $_shape ]] && printf '%s\n' "${1#+}"
}

__validateTypeExists() { [[ -e $1 || -L $1 ]] && printf '%s\n' "$1"; }
__validateTypeFile() { [ -f "$1" ] && printf '%s\n' "$1"; }
__validateTypeLink() { [ -L "$1" ] && printf '%s\n' "$1"; }
__validateTypeDirectory() { _loadPaths && _printPaths _directoryPath "$1"; }
__validateTypeDirectoryList() { _loadPaths && _printPaths _directoryPath "$1" :; }
__validateTypeFileDirectory() { [[ -n $1 && ($1 != */* || -d ${1%/*}/) ]] && printf '%s\n' "$1"; }
__validateTypeRealDirectory() { [ -d "$1" ] && _loadPaths && _realPath "$1"; }
__validateTypeRealFile() { [ -f "$1" ] && _loadPaths && _realPath "$1"; }
__validateTypeRemoteDirectory() { [[ $1 == /* ]] && _loadPaths && _printPaths _trimPath "$1"; }
__validateTypeApplicationDirectory() { _loadPaths && _printPaths _applicationDirectory "$1"; }
__validateTypeApplicationDirectoryList() { _loadPaths && _printPaths _applicationDirectory "$1" :; }
__validateTypeApplicationFile() { _loadPaths && _printPaths _applicationFile "$1"; }

__validateTypeType() { isValidateType "$1" && printf '%s\n' "$1"; }
__validateTypeFunction() { [[ $1 != *=* ]] && declare -F -- "$1" >/dev/null && printf '%s\n' "$1"; }

__validateTypeExecutable() {
  if [[ $1 == */* ]]; then [[ -f $1 && -x $1 ]]; else builtin type -P -- "$1" >/dev/null; fi && printf '%s\n' "$1"
}

__validateTypeCallable() {
  # `type` knows keywords too, but they cannot be called through a variable.
  ! _holds ' ! [[ ]] { } case coproc do done elif else esac fi for function if in select then until while ' " $1 " || return 1
  if [[ $1 == */* ]]; then __validateTypeExecutable "$1"; else builtin type -t -- "$1" >/dev/null && printf '%s\n' "$1"; fi
}

# Any text is a list; these types tell the reader how it is split.
__validateTypeArray() { printf '%s\n' "$1"; }
__validateTypeList() { printf '%s\n' "$1"; }
__validateTypeColonDelimitedList() { printf '%s\n' "$1"; }
__validateTypeCommaDelimitedList() { printf '%s\n' "$1"; }

# Aliases. With extglob on, `?(` would open a pattern: keep the space.
__validateTypestring? () { __validateTypeEmptyString "$1"; }
__validateTypeany() { __validateTypeEmptyString "$1"; }
__validateTypeenv() { __validateTypeEnvironmentVariable "$1"; }
__validateTypebool() { __validateTypeBoolean "$1"; }
__validateTypeboolean? () { __validateTypeBooleanLike "$1"; }
__validateTypebool? () { __validateTypeBooleanLike "$1"; }
__validateTypeint() { __validateTypeInteger "$1"; }
__validateTypeuint() { __validateTypeUnsignedInteger "$1"; }
__validateTypeunsigned() { __validateTypeUnsignedInteger "$1"; }
__validateTypepositive() { __validateTypePositiveInteger "$1"; }
__validateTypedir() { __validateTypeDirectory "$1"; }
__validateTypedirlist() { __validateTypeDirectoryList "$1"; }
__validateTypeparent() { __validateTypeFileDirectory "$1"; }
__validateTyperealdir() { __validateTypeRealDirectory "$1"; }
__validateTypereal() { __validateTypeRealFile "$1"; }
__validateTyperemotedir() { __validateTypeRemoteDirectory "$1"; }
__validateTypeappdir() { __validateTypeApplicationDirectory "$1"; }
__validateTypeappfile() { __validateTypeApplicationFile "$1"; }
__validateTypeappdirlist() { __validateTypeApplicationDirectoryList "$1"; }
__validateTypebin() { __validateTypeExecutable "$1"; }
__validateTypelist:() { __validateTypeColonDelimitedList "$1"; }
__validateTypelist,() { __validateTypeCommaDelimitedList "$1"; }

# Ranges such as a-z take in other letters in some locales.
_isIdentifier() {
  [[ $1 == [!0-9]* && $1 != *[!abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_]* ]]
}

_loadPaths() {
  # shellcheck source=paths.sh
  declare -F _realPath >/dev/null || source "$_RUNTIME_HOME/prelude/paths.sh"
}

# How switches in the environment, such as DEBUG, are read: `DEBUG=app` is on too.
_isOn() {
  case $1 in '' | 0 | [Nn][Oo] | [Oo][Ff][Ff] | [Ff][Aa][Ll][Ss][Ee]) return 1 ;; esac
}
