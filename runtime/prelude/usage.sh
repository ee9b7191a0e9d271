# shellcheck shell=bash
# Reads a function's usage comment from its source file. Loaded on first use.

# Prints the usage of the function whose failure is being handled.
_usageOfCaller() {
  local -a _usageLines _usageLabel _usageNames _usageValue _usageType _usageRequired _usageRepeated _usageText
  local _usageSummary _usageDescription _usageSynopsis _usageCodes _usageExamples _usageDeprecated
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
    [[ ${name##*::} != _* || ${#_usageLabel[@]} -gt 0 || -n $_usageSynopsis ]] || continue
    [ ${#_usageLines[@]} -eq 0 ] || _usagePrint "$name"
    return 0
  done
}

# Fills the caller's _usage variables from the comment of the function $1. Fails if its source cannot be read.
_usageRead() {
  _usageFindComment "$1" || return 1
  _usageParse
}

# Sets _usageLines to the comment directly above the function $1, without the `#` and the space after it.
_usageFindComment() {
  local place file last line number=0 block='' found='' seen=false
  _usageLines=()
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
    _usageLines[${#_usageLines[@]}]=${line# }
  done
  $seen
}

_usageParse() {
  local line text section=description last
  _usageLabel=() _usageNames=() _usageValue=() _usageType=() _usageRequired=() _usageRepeated=() _usageText=()
  _usageSummary='' _usageDescription='' _usageSynopsis='' _usageCodes='' _usageExamples='' _usageDeprecated=''
  for line in ${_usageLines[@]+"${_usageLines[@]}"}; do
    text=${line#*:}
    text=${text#"${text%%[![:space:]]*}"}
    case $section:$line in
      argument:[[:space:]]*)
        last=$((${#_usageText[@]} - 1))
        _usageText[last]+=${_usageText[last]:+ }${line#"${line%%[![:space:]]*}"}
        ;;
      example:[[:space:]]*) _usageExamples+=${line#"${line%%[![:space:]]*}"}$'\n' ;;
      *)
        section=other
        case $line in
          Argument:*) section=argument && _usageParseArgument "$text" ;;
          Example:*) section=example _usageExamples+=${text:+$text$'\n'} ;;
          'Return Code:'*) _usageCodes+=$text$'\n' ;;
          Usage:*) _usageSynopsis=$text ;;
          Summary:*) _usageSummary=$text ;;
          Deprecated:*) _usageDeprecated=$text ;;
          Requires:* | TODO*) ;;
          *[[:alnum:]]*) _usageDescription+=$line$'\n' ;;
        esac
        ;;
    esac
  done
  _usageDescription=${_usageDescription%$'\n'}
  [ -n "$_usageSummary" ] || _usageSummary=${_usageDescription%%$'\n'*}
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
  word=${#_usageLabel[@]}
  _usageLabel[word]=$label _usageNames[word]=${names# } _usageValue[word]=$value _usageType[word]=$type
  _usageRequired[word]=$required _usageRepeated[word]=$repeated _usageText[word]=$text
}

# Prints what _usageRead found, calling the function $1.
_usagePrint() {
  local index word synopsis=$1 width=0 note line
  for ((index = 0; index < ${#_usageLabel[@]}; index++)); do
    word=${_usageNames[index]##* }${_usageValue[index]:+ ${_usageValue[index]}}
    if ${_usageRepeated[index]}; then word+=...; fi
    ${_usageRequired[index]} || word="[$word]"
    synopsis+=" $word"
    [ ${#_usageLabel[index]} -le "$width" ] || width=${#_usageLabel[index]}
  done
  printf 'Usage: %s\n' "${_usageSynopsis:-$synopsis}"
  line=${_usageDescription:-$_usageSummary}
  [ -z "$line" ] || printf '\n%s\n' "$line"
  [ -z "$_usageDeprecated" ] || printf '\nDeprecated: %s\n' "$_usageDeprecated"
  [ ${#_usageLabel[@]} -eq 0 ] || printf '\nArguments:\n'
  for ((index = 0; index < ${#_usageLabel[@]}; index++)); do
    note=${_usageType[index]#Flag}
    if ${_usageRequired[index]}; then note+="${note:+, }required"; fi
    printf '  %-*s  %s\n' "$width" "${_usageLabel[index]}" "${_usageText[index]}${note:+${_usageText[index]:+ }($note)}"
  done
  _usagePrintSection 'Return codes' "$_usageCodes"
  _usagePrintSection Examples "$_usageExamples"
}

_usagePrintSection() {
  local rest=$2
  [ -z "$rest" ] || printf '\n%s:\n' "$1"
  while [ -n "$rest" ]; do
    printf '  %s\n' "${rest%%$'\n'*}"
    rest=${rest#*$'\n'}
  done
}
