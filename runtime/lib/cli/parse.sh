# shellcheck shell=bash
# Walks a command line down the tree of functions, gathering the arguments that their comments declare.
# _CLI_NODE is the function or group reached so far. Once _CLI_SETTLED, no further word is a command.
# _CLI_ASKED is `help` or `version` if the command line asks for that in place of a run.

# shellcheck source=values.sh
source "$_RUNTIME_HOME/lib/cli/values.sh" || return $?

# Help and suggestions are loaded only for the runs that need them.
cli::_loadHelp() {
  # shellcheck source=help.sh
  source "$_RUNTIME_HOME/lib/cli/help.sh"
}

cli::_read() {
  local -a _USAGE_LINES _USAGE_LABEL=() _USAGE_NAMES _USAGE_VALUE _USAGE_TYPE _USAGE_REQUIRED _USAGE_REPEATED _USAGE_TEXT
  local _USAGE_SUMMARY _USAGE_DESCRIPTION _USAGE_SYNOPSIS _USAGE_CODES _USAGE_EXAMPLES _USAGE_NOTES
  local -a _CLI_CHILDREN _CLI_TYPES=() _CLI_GIVEN=() _CLI_VALUES=()
  local _cliFunctions _CLI_PATH=${0##*/} _CLI_SETTLED=false _cliOptions=true _cliUsed
  _usageLoad || return $?
  _cliFunctions=$(compgen -A function -- "$_CLI_PREFIX") || :
  cli::_descend "$_CLI_PREFIX" || return $?
  [ ${#_CLI_CHILDREN[@]} -gt 0 ] || $_CLI_SETTLED || throwArgument usageError "no function is named $_CLI_PREFIX::..." || return $?
  while [ $# -gt 0 ]; do
    _cliUsed=1
    if ! $_cliOptions || [[ $1 != -?* ]]; then
      cli::_word "$1" || return $?
    elif [ "$1" = -- ]; then
      _cliOptions=false
      cli::_settle || return $?
    else
      cli::_option "$@" || return $?
    fi
    shift "$_cliUsed"
  done
  cli::_settle || return $?
  if [ "$_CLI_ASKED" = help ]; then
    cli::_loadHelp && cli::_help
  elif [ "$_CLI_ASKED" = version ]; then
    printf '%s %s\n' "${0##*/}" "$_CLI_VERSION"
  elif $_CLI_SETTLED; then
    cli::_storeOptions && cli::_checkPositionals
  else
    cli::_loadHelp && cli::_help >&2
    return 2
  fi
}

cli::_descend() {
  _CLI_NODE=$1
  _CLI_GROUPS[${#_CLI_GROUPS[@]}]=$1
  _usageClear
  if declare -F -- "$1::_setup" >/dev/null; then cli::_declare "$1::_setup" || return $?; fi
  _matchingCase cli::_findChildren "$1"
  [ ${#_CLI_CHILDREN[@]} -gt 0 ] || cli::_settle
}

# Takes the node as the command, if it is a function.
cli::_settle() {
  if ! $_CLI_SETTLED && declare -F -- "$_CLI_NODE" >/dev/null; then
    _CLI_SETTLED=true
    cli::_declare "$_CLI_NODE"
  fi
}

# Adds the arguments of the function $1. In _CLI_TYPES, a type that is not known is blank, as if none were written.
cli::_declare() {
  local _index _type
  _usageRead "$1" || returnEnvironment "$_CLI_PATH: cannot read the usage comment of $1; run the script from a file" || return $?
  for ((_index = ${#_CLI_TYPES[@]}; _index < ${#_USAGE_LABEL[@]}; _index++)); do
    _type=${_USAGE_TYPE[_index]}
    isValidateType "$_type" || _type=''
    _CLI_TYPES[_index]=$_type
  done
}

# Sets _CLI_CHILDREN to the next segments of the public functions below $1.
cli::_findChildren() {
  local _name _seen=' '
  _CLI_CHILDREN=()
  while IFS= read -r _name; do
    [[ $_name == "$1::"?* ]] || continue
    _name=${_name#"$1::"}
    [[ ::$_name != *::_* && $_seen != *" ${_name%%::*} "* ]] || continue
    _seen+="${_name%%::*} "
    _CLI_CHILDREN[${#_CLI_CHILDREN[@]}]=${_name%%::*}
  done <<<"$_cliFunctions"
}

cli::_word() {
  local _child
  if ! $_CLI_SETTLED; then
    for _child in "${_CLI_CHILDREN[@]}"; do
      [ "$_child" = "$1" ] || continue
      _CLI_PATH+=" $1"
      cli::_descend "$_CLI_NODE::$1"
      return $?
    done
    cli::_settle || return $?
    if ! $_CLI_SETTLED || ! cli::_takesPositionals; then
      cli::_loadHelp && cli::_unknown command "$1" "${_CLI_CHILDREN[@]}"
      return 2
    fi
  fi
  _CLI_ARGUMENTS[${#_CLI_ARGUMENTS[@]}]=$1
}

cli::_takesPositionals() {
  local _index
  for ((_index = 0; _index < ${#_USAGE_LABEL[@]}; _index++)); do
    [[ ${_USAGE_NAMES[_index]} == -* ]] || return 0
  done
  return 1
}

# Reads the option $1, and $2 if that is its value.
cli::_option() {
  local _cliIndex _name=${1%%=*} _letters=${1#-}
  if cli::_findOption "$_name"; then
    if cli::_asks; then
      :
    elif [[ $1 != *=* ]]; then
      cli::_give "$_name" ${2+"$2"} || return $?
    else
      cli::_takesValue "$_cliIndex" || cli::_fail 2 "$_name takes no value" || return $?
      cli::_record "${1#*=}"
    fi
  elif [ "$1" = --help ]; then
    _CLI_ASKED=help
  elif [ "$1" = --version ] && [ -n "$_CLI_VERSION" ]; then
    _CLI_ASKED=${_CLI_ASKED:-version}
  elif [[ $1 == --* ]]; then
    cli::_loadHelp && cli::_unknownOption "$_name"
    return 2
  elif ! cli::_findOption "${1:0:2}" && validate : Number value "$1" >/dev/null; then
    cli::_word "$1"
  else
    cli::_bundle "$_letters" ${2+"$2"}
  fi
}

# Reads `-abc`, in which the first option that takes a value ends the letters.
cli::_bundle() {
  local _name _letters=$1
  while [ -n "$_letters" ]; do
    _name=-${_letters:0:1} _letters=${_letters:1}
    if ! cli::_findOption "$_name"; then
      [ "$_name" = -h ] || cli::_fail 2 "unknown option '$_name'" || return $?
      _CLI_ASKED=help
    elif cli::_asks; then
      :
    elif [ -n "$_letters" ] && cli::_takesValue "$_cliIndex"; then
      cli::_record "$_letters"
      return 0
    else
      cli::_give "$_name" ${2+"$2"} || return $?
    fi
  done
}

# Succeeds, and sets _CLI_ASKED, if option _cliIndex is one that cli answers though a comment lists it.
cli::_asks() {
  local _names=" ${_USAGE_NAMES[_cliIndex]} "
  if _holds "$_names" ' --help '; then
    _CLI_ASKED=help
  else
    [ -n "$_CLI_VERSION" ] && _holds "$_names" ' --version ' && ! cli::_takesValue "$_cliIndex" &&
      _CLI_ASKED=${_CLI_ASKED:-version}
  fi
}

# Sets _cliIndex. An option that no group declares may be one of a function that is also a group.
cli::_findOption() {
  local _usageAt
  if [[ $1 != *' '* ]] && _usageFindOption "$1"; then
    _cliIndex=$_usageAt
    return 0
  fi
  ! $_CLI_SETTLED && cli::_settle && $_CLI_SETTLED && cli::_findOption "$1"
}

cli::_takesValue() {
  [[ -n ${_USAGE_VALUE[$1]} || ${_CLI_TYPES[$1]:-Flag} != [Ff][Ll][Aa][Gg] ]]
}

# Records the option $1 with the next word, $2, if it takes a value.
cli::_give() {
  if cli::_takesValue "$_cliIndex"; then
    [ $# -eq 2 ] || cli::_fail 2 "$1 needs a value" || return $?
    _cliUsed=2
    cli::_record "$2"
  else
    cli::_record true
  fi
}

cli::_record() {
  _CLI_VALUES[${#_CLI_GIVEN[@]}]=$1
  _CLI_GIVEN[${#_CLI_GIVEN[@]}]=$_cliIndex
}

# The handler for a wrong command line.
cli::_fail() {
  returnMessage "$1" "$_CLI_PATH: $2"$'\n'"Try '$_CLI_PATH --help'."
}
