# shellcheck shell=bash
# `--help`, and suggestions for a misspelt word.

cli::_help() {
  local _cliIndex _help='-h | --help' _child _width=0 _rest=''
  if cli::_findOption -h; then _help=--help; fi
  cli::_findOption --help || _usageParseArgument "$_help - Flag. Show this help."
  [ -z "$_CLI_VERSION" ] || cli::_findOption --version || _usageParseArgument '--version - Flag. Show the version.'
  $_CLI_SETTLED || _rest=' command'
  # A `Usage:` line names the function, not the command.
  _USAGE_SYNOPSIS=''
  _usagePrint "$_CLI_PATH" "$_rest"
  [ ${#_CLI_CHILDREN[@]} -gt 0 ] || return 0
  printf '\nCommands:\n'
  for _child in "${_CLI_CHILDREN[@]}"; do
    [ ${#_child} -le "$_width" ] || _width=${#_child}
  done
  for _child in "${_CLI_CHILDREN[@]}"; do
    _usageClear
    _usageRead "$_CLI_NODE::$_child" || _usageRead "$_CLI_NODE::$_child::_setup" || :
    _usagePrintRow "$_width" "$_child" "$_USAGE_SUMMARY"
  done
}

cli::_unknownOption() {
  local _index _rest
  local -a _names=(--help)
  [ -z "$_CLI_VERSION" ] || _names[1]=--version
  for ((_index = 0; _index < ${#_USAGE_LABEL[@]}; _index++)); do
    _rest="${_USAGE_NAMES[_index]} "
    while [[ $_rest == -* ]]; do
      _names[${#_names[@]}]=${_rest%% *}
      _rest=${_rest#* }
    done
  done
  cli::_unknown option "$1" "${_names[@]}"
}

# Reports the word $2, of the kind $1, with the nearest of the other arguments if one is near enough.
cli::_unknown() {
  local _kind=$1 _word=$2 _bare=${2#--} _candidate _nearest='' _limit _cliDistance
  shift 2
  _limit=$((${#_bare} > 4 ? 2 : 1))
  for _candidate in "$@"; do
    if [[ ${#_bare} -ge 2 && $_candidate == "$_word"* ]]; then
      _cliDistance=1
    elif [ ${#_word} -le $((${#_candidate} + 2)) ]; then
      cli::_distance "$_word" "$_candidate"
    else
      continue
    fi
    [ "$_cliDistance" -gt "$_limit" ] || _nearest=$_candidate _limit=$((_cliDistance - 1))
  done
  [ -z "$_nearest" ] || _nearest="; did you mean '$_nearest'?"
  cli::_fail 2 "unknown $_kind '$_word'$_nearest"
}

# Sets _cliDistance to the edits between two words, where swapping neighbours is one edit.
cli::_distance() {
  local -a _cost=()
  local _row _column _cell _best _width=$((${#2} + 1))
  for ((_row = 0; _row <= ${#1}; _row++)); do
    for ((_column = 0; _column < _width; _column++)); do
      _cell=$((_row * _width + _column)) _best=$((_row + _column))
      if ((_row > 0 && _column > 0)); then
        _best=${_cost[_cell - _width - 1]}
        [ "${1:_row-1:1}" = "${2:_column-1:1}" ] || _best=$((_best + 1))
        ((_cost[_cell - 1] >= _best)) || _best=$((_cost[_cell - 1] + 1))
        ((_cost[_cell - _width] >= _best)) || _best=$((_cost[_cell - _width] + 1))
        if ((_row > 1 && _column > 1)) && [ "${1:_row-2:2}" = "${2:_column-1:1}${2:_column-2:1}" ]; then
          ((_cost[_cell - 2 * _width - 2] >= _best)) || _best=$((_cost[_cell - 2 * _width - 2] + 1))
        fi
      fi
      _cost[_cell]=$_best
    done
  done
  _cliDistance=$_best
}
