# shellcheck shell=bash
# `--help`, and suggestions for a misspelt word.

cli::_help() {
  local _cliIndex help='-h | --help' child width=0 rest=''
  if cli::_findOption -h; then help=--help; fi
  cli::_findOption --help || _usageParseArgument "$help - Flag. Show this help."
  $_CLI_SETTLED || rest=' command'
  # A `Usage:` line names the function, not the command.
  _USAGE_SYNOPSIS=''
  _usagePrint "$_CLI_PATH" "$rest"
  [ ${#_CLI_CHILDREN[@]} -gt 0 ] || return 0
  printf '\nCommands:\n'
  for child in "${_CLI_CHILDREN[@]}"; do
    [ ${#child} -le "$width" ] || width=${#child}
  done
  for child in "${_CLI_CHILDREN[@]}"; do
    _usageClear
    _usageRead "$_CLI_NODE::$child" || _usageRead "$_CLI_NODE::$child::_setup" || :
    _usagePrintRow "$width" "$child" "$_USAGE_SUMMARY"
  done
}

cli::_unknownOption() {
  local index rest
  local -a names=(--help)
  for ((index = 0; index < ${#_USAGE_LABEL[@]}; index++)); do
    rest="${_USAGE_NAMES[index]} "
    while [[ $rest == -* ]]; do
      names[${#names[@]}]=${rest%% *}
      rest=${rest#* }
    done
  done
  cli::_unknown option "$1" "${names[@]}"
}

# Reports the word $2, of the kind $1, with the nearest of the other arguments if one is near enough.
cli::_unknown() {
  local kind=$1 word=$2 bare=${2#--} candidate nearest='' limit _cliDistance
  shift 2
  limit=$((${#bare} > 4 ? 2 : 1))
  for candidate in "$@"; do
    if [[ ${#bare} -ge 2 && $candidate == "$word"* ]]; then
      _cliDistance=1
    elif [ ${#word} -le $((${#candidate} + 2)) ]; then
      cli::_distance "$word" "$candidate"
    else
      continue
    fi
    [ "$_cliDistance" -gt "$limit" ] || nearest=$candidate limit=$((_cliDistance - 1))
  done
  [ -z "$nearest" ] || nearest="; did you mean '$nearest'?"
  cli::_fail 2 "unknown $kind '$word'$nearest"
}

# Sets _cliDistance to the edits between two words, where swapping neighbours is one edit.
cli::_distance() {
  local -a cost=()
  local row column cell best width=$((${#2} + 1))
  for ((row = 0; row <= ${#1}; row++)); do
    for ((column = 0; column < width; column++)); do
      cell=$((row * width + column)) best=$((row + column))
      if ((row > 0 && column > 0)); then
        best=${cost[cell - width - 1]}
        [ "${1:row-1:1}" = "${2:column-1:1}" ] || best=$((best + 1))
        ((cost[cell - 1] >= best)) || best=$((cost[cell - 1] + 1))
        ((cost[cell - width] >= best)) || best=$((cost[cell - width] + 1))
        if ((row > 1 && column > 1)) && [ "${1:row-2:2}" = "${2:column-1:1}${2:column-2:1}" ]; then
          ((cost[cell - 2 * width - 2] >= best)) || best=$((cost[cell - 2 * width - 2] + 1))
        fi
      fi
      cost[cell]=$best
    done
  done
  _cliDistance=$best
}
