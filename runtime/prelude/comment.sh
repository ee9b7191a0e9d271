# shellcheck shell=bash
# Reads a function's usage comment from its source file, in the way that bashlint does.
# The result goes to _USAGE_ variables, which the caller declares local.

# Reads the comment of the function $1. Fails if its source cannot be read.
# Arguments are added to those already there, which is how a command takes the options of its groups.
_usageRead() {
  _usageFindComment "$1" || return 1
  _usageParse
}

_usageClear() {
  _USAGE_SUMMARY='' _USAGE_DESCRIPTION='' _USAGE_SYNOPSIS='' _USAGE_CODES='' _USAGE_EXAMPLES='' _USAGE_NOTES=''
}

# Sets _USAGE_LINES to the comment above the function $1, without its `#` marks.
_usageFindComment() {
  local place file last line number=0 block='' detached='' found='' seen=false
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
        block+=$line$'\n' detached=''
        continue
        ;;
      # Across one blank line, a comment counts only if it lists arguments.
      '')
        detached=''
        [[ $block != *Argument* || $block == '#!'* ]] || detached=$block
        block=''
        continue
        ;;
      "$1("* | "$1 ("* | "function $1" | "function $1"[\ \(]*) found=${block:-$detached} seen=true ;;
    esac
    block='' detached=''
    if $seen && [ "$number" -ge "$last" ]; then break; fi
  done <"$file"
  while [ -n "$found" ]; do
    line=${found%%$'\n'*} found=${found#*$'\n'}
    case $line in '#!'* | '#'shellcheck\ *=* | '# 'shellcheck\ *=* | '# bashlint-'[de]*able*) continue ;; esac
    _USAGE_LINES[${#_USAGE_LINES[@]}]=${line#"${line%%[!#]*}"}
  done
}

# A heading owns the lines indented below it, or, if it stands alone, those up to the next blank one.
_usageParse() {
  local line text indent kind='' rest='' body='' margin=0 flush=false _usageKind
  _usageClear
  for line in ${_USAGE_LINES[@]+"${_USAGE_LINES[@]}"}; do
    indent=${line%%[![:space:]]*}
    text=${line#"$indent"}
    [[ $text == *[![:punct:][:space:]]* ]] || text=''
    if [[ -n $kind && -z $text ]]; then
      [ -z "$rest$body" ] || flush=false
      continue
    elif [[ -n $kind && ${#indent} -gt $margin ]]; then
      body+=$line$'\n' flush=false
      continue
    fi
    _usageHeading "$text"
    if [ -z "$_usageKind" ] && $flush; then
      body+=$line$'\n'
      continue
    fi
    _usageSection "$kind" "$rest" "$body"
    kind=$_usageKind rest=$text body='' margin=${#indent} flush=false
    case $kind in
      '') [[ -z $text && $'\n\n'$_USAGE_DESCRIPTION == *$'\n\n' ]] || _USAGE_DESCRIPTION+=$text$'\n' ;;
      note | skip) ;;
      *)
        rest=${text#*:}
        rest=${rest#"${rest%%[![:space:]]*}"}
        [ -n "$rest" ] || flush=true
        ;;
    esac
  done
  _usageSection "$kind" "$rest" "$body"
  _usageSummarise
}

_usageHeading() {
  case $1 in
    Argument:* | Arguments:* | Option:* | Options:*) _usageKind=arguments ;;
    'Return '[Cc]ode:* | 'Return '[Cc]odes:* | 'Exit '[Cc]ode:* | 'Exit '[Cc]odes:* | Returns:*) _usageKind=codes ;;
    Example:* | Examples:*) _usageKind=examples ;;
    Usage:*) _usageKind=synopsis ;;
    Summary:*) _usageKind=summary ;;
    Description:*) _usageKind=description ;;
    Deprecated:* | Environment:* | Globals:* | Output:* | Outputs:* | See:* | Since:* | Stdin:* | Stdout:*) _usageKind=note ;;
    Requires:* | TODO* | FIXME* | Copyright\ * | SPDX-*) _usageKind=skip ;;
    *) _usageKind='' ;;
  esac
}

# Stores a section of the kind $1, given the rest of its heading's line and the lines below.
_usageSection() {
  local text=${2:+$2$'\n'} rest=$3 margin=${3%%[![:space:]]*} line
  while [ -n "$rest" ]; do
    line=${rest%%$'\n'*} rest=${rest#*$'\n'}
    line=${line#"$margin"}
    if [[ ($1 == arguments || $1 == codes) && (-n $2 || $line == [[:space:]]*) ]]; then
      text="${text%$'\n'} ${line#"${line%%[![:space:]]*}"}"$'\n'
    else
      text+=$line$'\n'
    fi
  done
  case $1 in
    codes) _USAGE_CODES+=$text ;;
    examples) _USAGE_EXAMPLES+=$text ;;
    note) _USAGE_NOTES+=$text ;;
    description) _USAGE_DESCRIPTION+=$text ;;
    synopsis) _USAGE_SYNOPSIS+=${_USAGE_SYNOPSIS:+$'\n'}${text%$'\n'} ;;
    summary) _USAGE_SUMMARY=${text%$'\n'} ;;
    arguments)
      while [ -n "$text" ]; do
        _usageParseArgument "${text%%$'\n'*}"
        text=${text#*$'\n'}
      done
      ;;
  esac
}

# Without a `Summary:`, it is the first sentence. A line that starts in lower case carries on the one before.
_usageSummarise() {
  while [[ $_USAGE_DESCRIPTION == *$'\n' ]]; do _USAGE_DESCRIPTION=${_USAGE_DESCRIPTION%$'\n'}; done
  local rest=${_USAGE_SUMMARY:-${_USAGE_DESCRIPTION%%$'\n'[![:lower:]]*}} word
  rest=${rest//$'\n'/ }
  if [ -n "$_USAGE_SUMMARY" ]; then
    _USAGE_DESCRIPTION=${_USAGE_DESCRIPTION:-$_USAGE_SUMMARY} _USAGE_SUMMARY=$rest
    return 0
  fi
  rest+=' '
  while [ -n "$rest" ]; do
    word=${rest%% *} rest=${rest#* }
    _USAGE_SUMMARY+=${_USAGE_SUMMARY:+ }$word
    case ${word#\(} in e.g. | i.e. | etc. | vs. | *..) ;; *[.!?]) break ;; esac
  done
}

# Reads `name - Type. Required. Text`, where name may be `name...`, `--flag` or `-n | --name value`.
_usageParseArgument() {
  local at=${#_USAGE_LABEL[@]} label=${1%% - *} names='' value='' word rest
  case $1 in [Nn]one | [Nn]one.) return 0 ;; esac
  _USAGE_LABEL[at]=$label _USAGE_REPEATED[at]=false
  [[ $label != *...* ]] || _USAGE_REPEATED[at]=true
  rest=${label//.../ }
  rest="${rest//[][|,=<>\`]/ } "
  while [ -n "$rest" ]; do
    word=${rest%% *} rest=${rest#* }
    case $word in
      -[[:alnum:]?]* | --[[:alnum:]]*) names+=" $word" ;;
      -- | -) ;;
      *) value=${value:-$word} ;;
    esac
  done
  [ -n "$names" ] || names=${value:-rest} value=''
  _USAGE_NAMES[at]=${names# } _USAGE_VALUE[at]=$value
  rest=${1#"$label"}
  _usageParseTraits "$at" "${rest# - }"
}

# Takes `Type.` and `Required.`, in either order, off the front of the text $2 of argument number $1.
_usageParseTraits() {
  local text=$2 type='' required='' word
  while word=${text%%. *} && [[ ${word%.} == [[:alpha:]]* && ${word%.} != *[![:alnum:]_\|?:,]* ]]; do
    case ${word%.} in
      [Rr]equired) required=${required:-true} ;;
      [Oo]ptional) required=${required:-false} ;;
      *)
        [[ -z $type && ($text == *.* || -n $required) ]] || break
        type=${word%.}
        ;;
    esac
    text=${text#"$word"}
    text=${text#.}
    text=${text#"${text%%[! ]*}"}
  done
  [[ $text != *'(required)'* ]] || required=${required:-true}
  _USAGE_TYPE[$1]=$type _USAGE_REQUIRED[$1]=${required:-false} _USAGE_TEXT[$1]=$text
}
