# shellcheck shell=bash
# Reads a function's usage comment from its source file. Loaded on first use.

# Prints the usage of the function whose failure is being handled.
_usageOfCaller() {
  local -a _USAGE_LINES _USAGE_LABEL=() _USAGE_NAMES _USAGE_VALUE _USAGE_TYPE _USAGE_REQUIRED _USAGE_REPEATED _USAGE_TEXT
  local _USAGE_SUMMARY _USAGE_DESCRIPTION _USAGE_SYNOPSIS _USAGE_CODES _USAGE_EXAMPLES _USAGE_DEPRECATED
  local frame first=1 name
  # A handler of the user's may stand between usageError and the throw.
  for ((frame = 1; frame < ${#FUNCNAME[@]}; frame++)); do
    if [ "${FUNCNAME[frame]}" = _callHandler ]; then
      first=$frame
      break
    fi
  done
  for ((frame = first; frame < ${#FUNCNAME[@]}; frame++)); do
    name=${FUNCNAME[frame]}
    [[ ${BASH_SOURCE[frame]-} != "$_RUNTIME_HOME"/prelude/* ]] || continue
    _usageRead "$name" || return 0
    [[ ${name##*::} != _* || ${#_USAGE_LABEL[@]} -gt 0 || -n $_USAGE_SYNOPSIS ]] || continue
    [ ${#_USAGE_LINES[@]} -eq 0 ] || _usagePrint "$name"
    return 0
  done
}

# Fills the caller's _USAGE_ variables from the comment of the function $1. Fails if its source cannot be read.
# Arguments are added to those already there, which is how a command takes the options of its groups.
_usageRead() {
  _usageFindComment "$1" || return 1
  _usageParse
}

# Sets _USAGE_LINES to the comment directly above the function $1, without the `#` and the space after it.
_usageFindComment() {
  local place file last line number=0 block='' found='' seen=false
  _USAGE_LINES=()
  place=$(shopt -s extdebug && declare -F -- "$1") || return 1
  place=${place#"$1 "}
  last=${place%% *} file=${place#* }
  [[ $file == /* || ! -f $_RUNTIME_START/$file ]] || file=$_RUNTIME_START/$file
  [[ -f $file && -r $file ]] || return 1
  # Bash's line number is too high for a function that defines another, so it is only an upper bound.
  while IFS=$' \t' read -r line || [ -n "$line" ]; do
    number=$((number + 1))
    case $line in
      '#'*)
        block+=$line$'\n'
        continue
        ;;
      "$1("* | "$1 ("* | "function $1" | "function $1"[\ \(]*) found=$block seen=true ;;
    esac
    block=''
    if $seen && [ "$number" -ge "$last" ]; then break; fi
  done <"$file"
  while [ -n "$found" ]; do
    line=${found%%$'\n'*} found=${found#*$'\n'}
    case $line in '#!'* | '#'*shellcheck\ *=* | '# bashlint-'*) continue ;; esac
    line=${line#"${line%%[!#]*}"}
    _USAGE_LINES[${#_USAGE_LINES[@]}]=${line# }
  done
  $seen
}

_usageClear() {
  _USAGE_SUMMARY='' _USAGE_DESCRIPTION='' _USAGE_SYNOPSIS='' _USAGE_CODES='' _USAGE_EXAMPLES='' _USAGE_DEPRECATED=''
}

_usageParse() {
  local line text section=description last
  _usageClear
  for line in ${_USAGE_LINES[@]+"${_USAGE_LINES[@]}"}; do
    text=${line#*:}
    text=${text#"${text%%[![:space:]]*}"}
    case $section:$line in
      argument:[[:space:]]*)
        last=$((${#_USAGE_TEXT[@]} - 1))
        _USAGE_TEXT[last]+=${_USAGE_TEXT[last]:+ }${line#"${line%%[![:space:]]*}"}
        ;;
      example:[[:space:]]*) _USAGE_EXAMPLES+=${line#"${line%%[![:space:]]*}"}$'\n' ;;
      *)
        section=other
        case $line in
          Argument:*) section=argument && _usageParseArgument "$text" ;;
          Example:*) section=example _USAGE_EXAMPLES+=${text:+$text$'\n'} ;;
          'Return Code:'*) _USAGE_CODES+=$text$'\n' ;;
          Usage:*) _USAGE_SYNOPSIS=$text ;;
          Summary:*) _USAGE_SUMMARY=$text ;;
          Deprecated:*) _USAGE_DEPRECATED=$text ;;
          Requires:* | TODO*) ;;
          *[[:alnum:]]*) _USAGE_DESCRIPTION+=$line$'\n' ;;
        esac
        ;;
    esac
  done
  _USAGE_DESCRIPTION=${_USAGE_DESCRIPTION%$'\n'}
  [ -n "$_USAGE_SUMMARY" ] || _USAGE_SUMMARY=${_USAGE_DESCRIPTION%%$'\n'*}
}

# Reads `name - Type. Required. Text`, where name may be `name...`, `--flag` or `-n | --name value`.
_usageParseArgument() {
  local label=${1%% - *} text='' names='' value='' type='' required=false repeated=false word rest
  [[ $1 != *' - '* ]] || text=${1#* - }
  [[ $label != *...* ]] || repeated=true
  rest="${label//[|,]/ } "
  while [ -n "$rest" ]; do
    word=${rest%% *} rest=${rest#* }
    word=${word%...}
    case $word in
      '') ;;
      -*=*) names+=" ${word%%=*}" value=${word#*=} ;;
      -?*) names+=" $word" ;;
      *) if [ -z "$names" ]; then names=" $word"; else value=$word; fi ;;
    esac
  done
  while [[ $text == *.* ]]; do
    word=${text%%.*} rest=${text#*.}
    [[ -z $rest || $rest == ' '* ]] || break
    case $word in
      Required) required=true ;;
      Optional) ;;
      *[![:alnum:]?:,]* | '') break ;;
      *) if [ -z "$type" ]; then type=$word; else break; fi ;;
    esac
    text=${rest# }
  done
  word=${#_USAGE_LABEL[@]}
  _USAGE_LABEL[word]=$label _USAGE_NAMES[word]=${names# } _USAGE_VALUE[word]=$value _USAGE_TYPE[word]=$type
  _USAGE_REQUIRED[word]=$required _USAGE_REPEATED[word]=$repeated _USAGE_TEXT[word]=$text
}

# Prints what _usageRead found, calling the function $1, with $2 at the end of the first line.
_usagePrint() {
  local index word options='' positionals='' width=0
  for ((index = 0; index < ${#_USAGE_LABEL[@]}; index++)); do
    word=${_USAGE_NAMES[index]##* }${_USAGE_VALUE[index]:+ ${_USAGE_VALUE[index]}}
    if ${_USAGE_REPEATED[index]}; then word+=...; fi
    ${_USAGE_REQUIRED[index]} || word="[$word]"
    if [[ ${_USAGE_NAMES[index]} == -* ]]; then options+=" $word"; else positionals+=" $word"; fi
    [ ${#_USAGE_LABEL[index]} -le "$width" ] || width=${#_USAGE_LABEL[index]}
  done
  printf 'Usage: %s\n' "${_USAGE_SYNOPSIS:-$1$options$positionals${2-}}"
  word=${_USAGE_DESCRIPTION:-$_USAGE_SUMMARY}
  [ -z "$word" ] || printf '\n%s\n' "$word"
  [ -z "$_USAGE_DEPRECATED" ] || printf '\nDeprecated: %s\n' "$_USAGE_DEPRECATED"
  [ -z "$positionals" ] || _usagePrintArguments Arguments '' "$width"
  [ -z "$options" ] || _usagePrintArguments Options - "$width"
  _usagePrintSection 'Return codes' "$_USAGE_CODES"
  _usagePrintSection Examples "$_USAGE_EXAMPLES"
}

# Prints, under the title $1, the options if $2 is a dash, or else the positional arguments.
_usagePrintArguments() {
  local index note dash
  printf '\n%s:\n' "$1"
  for ((index = 0; index < ${#_USAGE_LABEL[@]}; index++)); do
    dash=${_USAGE_NAMES[index]:0:1}
    [ "${dash/[!-]/}" = "$2" ] || continue
    note=${_USAGE_TYPE[index]#Flag}
    if ${_USAGE_REQUIRED[index]}; then note+="${note:+, }required"; fi
    _usagePrintRow "$3" "${_USAGE_LABEL[index]}" "${_USAGE_TEXT[index]}${note:+${_USAGE_TEXT[index]:+ }($note)}"
  done
}

_usagePrintRow() {
  if [ -n "$3" ]; then printf '  %-*s  %s\n' "$1" "$2" "$3"; else printf '  %s\n' "$2"; fi
}

_usagePrintSection() {
  local rest=$2
  [ -z "$rest" ] || printf '\n%s:\n' "$1"
  while [ -n "$rest" ]; do
    printf '  %s\n' "${rest%%$'\n'*}"
    rest=${rest#*$'\n'}
  done
}
