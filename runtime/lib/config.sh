# shellcheck shell=bash
# Settings from files that are read, never run, and a registry to keep them in.

# The last entry for a key is the one that counts.
_CONFIG_KEYS=() _CONFIG_VALUES=()

# Set shell variables, and the registry, from a `.env` or shell-style file without running it.
# Reads `export`, quotes, comments, `$NAME`, `${NAME}` and `${NAME:-default}`; `$(...)` stays text.
# The name `a\b::c` is another spelling of `a___b__c`.
# A file with a fault sets nothing. Variables that steer bash or the runtime, such as IFS, are refused.
# Argument: file - String. Required. The file to read.
# Return Code: 1 - The file is unreadable, has a line that is not an assignment, or sets what it may not.
# Return Code: 2 - Not exactly one file was given.
# Example: config::load .env || exit $?
config::load() {
  [[ $# -eq 1 && -n $1 ]] || throwArgument usageError "expected one file" || return $?
  [[ -r $1 && ! -d $1 ]] || returnEnvironment "config::load: cannot read $1" || return $?
  local _CONFIG_FILE=$1 _configIndex _configKey
  local -a _configNames=() _configValues=() _configExports=()
  # shellcheck source=config/parse.sh
  declare -F config::_parse >/dev/null || source "$_RUNTIME_HOME/lib/config/parse.sh" || return $?
  _matchingCase config::_parse <"$1" || return $?
  for ((_configIndex = 0; _configIndex < ${#_configNames[@]}; _configIndex++)); do
    # The name is an identifier, and the value is only referred to.
    eval "${_configNames[_configIndex]}=\${_configValues[_configIndex]}"
    config::_key "${_configNames[_configIndex]}"
    _CONFIG_VALUES[${#_CONFIG_KEYS[@]}]=${_configValues[_configIndex]}
    _CONFIG_KEYS[${#_CONFIG_KEYS[@]}]=$_configKey
  done
  [ ${#_configExports[@]} -eq 0 ] || export "${_configExports[@]}"
}

# Print a setting from the registry.
# Argument: name - String. Required. `__` reads as `::`, and `___` as a backslash.
# Argument: default - EmptyString. Optional. Printed if there is no such setting.
# Return Code: 1 - There is no such setting, and no default.
# Return Code: 2 - The name is missing, or there are too many arguments.
# Example: port=$(config::get db::port 5432)
config::get() {
  [[ $# -le 2 && -n ${1-} ]] || throwArgument usageError "expected a name, and perhaps a default" || return $?
  local _configIndex _configKey
  if config::_find "$1"; then
    printf '%s\n' "${_CONFIG_VALUES[_configIndex]}"
  else
    [ $# -eq 2 ] || returnEnvironment "config::get: no setting '$1'" || return $?
    printf '%s\n' "$2"
  fi
}

# Put a setting in the registry. No shell variable changes.
# Argument: name - String. Required. `__` reads as `::`, and `___` as a backslash.
# Argument: value - EmptyString. Required. Any text.
# Return Code: 2 - The name or the value is missing.
# Example: config::set db::port 5433
config::set() {
  [[ $# -eq 2 && -n $1 ]] || throwArgument usageError "expected a name and a value" || return $?
  local _configIndex _configKey
  config::_find "$1" || _configIndex=${#_CONFIG_KEYS[@]}
  _CONFIG_KEYS[_configIndex]=$_configKey
  _CONFIG_VALUES[_configIndex]=$2
}

config::_key() {
  _configKey=${1//___/\\}
  _configKey=${_configKey//__/::}
}

config::_find() {
  config::_key "$1"
  for ((_configIndex = ${#_CONFIG_KEYS[@]} - 1; _configIndex >= 0; _configIndex--)); do
    [ "${_CONFIG_KEYS[_configIndex]}" != "$_configKey" ] || return 0
  done
  return 1
}
