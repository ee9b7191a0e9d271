# shellcheck shell=bash
# Reads a function's usage comment from its source file, in the way that bashlint does.
# The result goes to _USAGE_ variables, which the caller declares local.

# Reads the comment of the function $1. Fails if its source cannot be read.
# Arguments are added to those already there, which is how a command takes the options of its groups.
_usageRead() {
  _matchingCase _usageFindComment "$1" || return 1
  _matchingCase _usageParse
}

_usageClear() {
  _USAGE_SUMMARY='' _USAGE_DESCRIPTION='' _USAGE_SYNOPSIS='' _USAGE_CODES='' _USAGE_EXAMPLES='' _USAGE_NOTES=''
}

# Sets _USAGE_LINES to the comment above the function $1, without its `#` marks.
_usageFindComment() {
  local _place _file _last _line _found='' _path _readable=false
  _USAGE_LINES=()
  _place=$(shopt -s extdebug && declare -F -- "$1") || return 1
  _place=${_place#"$1 "}
  _last=${_place%% *} _file=${_place#* }
  # Bash gives the path as it was written, and many scripts `cd` to their own directory before anything else.
  for _path in "$_RUNTIME_START/$_file" "$_file" "$_RUNTIME_BEFORE/$_file" "${OLDPWD:-.}/$_file" "$_RUNTIME_START/${_file##*/}"; do
    [[ $_file != /* ]] || _path=$_file
    [[ -f $_path && -r $_path ]] || continue
    _readable=true
    if _usageScan "$1" "$_last" <"$_path"; then break; fi
  done
  $_readable || return 1
  while [ -n "$_found" ]; do
    _line=${_found%%$'\n'*} _found=${_found#*$'\n'}
    case $_line in '#!'* | '#'shellcheck\ *=* | '# 'shellcheck\ *=* | '# bashlint-'[de]*able*) continue ;; esac
    _USAGE_LINES[${#_USAGE_LINES[@]}]=${_line#"${_line%%[!#]*}"}
  done
}

# Sets `_found` to the comment above the function $1, which starts by line $2. Fails if stdin does not define it.
_usageScan() {
  local _line _number=0 _block='' _detached='' _seen=false
  # Bash's line number is too high for a function that defines another, so it is only an upper bound.
  while IFS=$' \t' read -r _line || [ -n "$_line" ]; do
    _number=$((_number + 1))
    case $_line in
      '#'*)
        _block+=$_line$'\n' _detached=''
        continue
        ;;
      # Across one blank line, a comment counts only if it lists arguments.
      '')
        _detached=''
        [[ $_block != *Argument* || $_block == '#!'* ]] || _detached=$_block
        _block=''
        continue
        ;;
      "$1("* | "$1 ("* | "function $1" | "function $1"[\ \(]*) _found=${_block:-$_detached} _seen=true ;;
    esac
    _block='' _detached=''
    if $_seen && [ "$_number" -ge "$2" ]; then break; fi
  done
  $_seen
}

# A heading owns the lines indented below it, or, if it stands alone, those up to the next blank one.
_usageParse() {
  local _line _text _indent _kind='' _rest='' _body='' _margin=0 _flush=false _usageKind
  _usageClear
  [ ${#_USAGE_LINES[@]} -eq 0 ] || for _line in "${_USAGE_LINES[@]}"; do
    _indent=${_line%%[![:space:]]*}
    _text=${_line#"$_indent"}
    [[ $_text == *[![:punct:][:space:]]* ]] || _text=''
    if [[ -n $_kind && -z $_text ]]; then
      [ -z "$_rest$_body" ] || _flush=false
      continue
    elif [[ -n $_kind && ${#_indent} -gt $_margin ]]; then
      _body+=$_line$'\n' _flush=false
      continue
    fi
    _usageHeading "$_text"
    if [ -z "$_usageKind" ] && $_flush; then
      _body+=$_line$'\n'
      continue
    fi
    _usageSection "$_kind" "$_rest" "$_body"
    _kind=$_usageKind _rest=$_text _body='' _margin=${#_indent} _flush=false
    case $_kind in
      '') [[ -z $_text && $'\n\n'$_USAGE_DESCRIPTION == *$'\n\n' ]] || _USAGE_DESCRIPTION+=$_text$'\n' ;;
      note | skip) ;;
      *)
        _rest=${_text#*:}
        _rest=${_rest#"${_rest%%[![:space:]]*}"}
        [ -n "$_rest" ] || _flush=true
        ;;
    esac
  done
  _usageSection "$_kind" "$_rest" "$_body"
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
  local _text=${2:+$2$'\n'} _rest=$3 _margin=${3%%[![:space:]]*} _line
  while [ -n "$_rest" ]; do
    _line=${_rest%%$'\n'*} _rest=${_rest#*$'\n'}
    _line=${_line#"$_margin"}
    if [[ ($1 == arguments || $1 == codes) && (-n $2 || $_line == [[:space:]]*) ]]; then
      _text="${_text%$'\n'} ${_line#"${_line%%[![:space:]]*}"}"$'\n'
    else
      _text+=$_line$'\n'
    fi
  done
  case $1 in
    codes) _USAGE_CODES+=$_text ;;
    examples) _USAGE_EXAMPLES+=$_text ;;
    note) _USAGE_NOTES+=$_text ;;
    description) _USAGE_DESCRIPTION+=$_text ;;
    synopsis) _USAGE_SYNOPSIS+=${_USAGE_SYNOPSIS:+$'\n'}${_text%$'\n'} ;;
    summary) _USAGE_SUMMARY=${_text%$'\n'} ;;
    arguments)
      while [ -n "$_text" ]; do
        _usageParseArgument "${_text%%$'\n'*}"
        _text=${_text#*$'\n'}
      done
      ;;
  esac
}

# Without a `Summary:`, it is the first sentence. A line that starts in lower case carries on the one before.
_usageSummarise() {
  while [[ $_USAGE_DESCRIPTION == *$'\n' ]]; do _USAGE_DESCRIPTION=${_USAGE_DESCRIPTION%$'\n'}; done
  local _rest=${_USAGE_SUMMARY:-${_USAGE_DESCRIPTION%%$'\n'[![:lower:]]*}} _word
  _rest=${_rest//$'\n'/ }
  if [ -n "$_USAGE_SUMMARY" ]; then
    _USAGE_DESCRIPTION=${_USAGE_DESCRIPTION:-$_USAGE_SUMMARY} _USAGE_SUMMARY=$_rest
    return 0
  fi
  _rest+=' '
  while [ -n "$_rest" ]; do
    _word=${_rest%% *} _rest=${_rest#* }
    _USAGE_SUMMARY+=${_USAGE_SUMMARY:+ }$_word
    case ${_word#\(} in e.g. | i.e. | etc. | vs. | *..) ;; *[.!?]) break ;; esac
  done
}

# Reads `name - Type. Required. Text`, where name may be `name...`, `--flag` or `-n | --name value`.
_usageParseArgument() {
  local _at=${#_USAGE_LABEL[@]} _label=${1%% - *} _names='' _value='' _word _rest _usageAt
  case $1 in [Nn]one | [Nn]one.) return 0 ;; esac
  _rest=${_label//.../ }
  _rest="${_rest//[][|,=<>\`]/ } "
  while [ -n "$_rest" ]; do
    _word=${_rest%% *} _rest=${_rest#* }
    case $_word in
      -[[:alnum:]?]* | --[[:alnum:]]*) _names+=" $_word" ;;
      -- | -) ;;
      *) _value=${_value:-$_word} ;;
    esac
  done
  [ -n "$_names" ] || _names=${_value:-rest} _value=''
  # A command and each of its groups may all list --help.
  if [[ "$_names " == *' --help '* ]] && _usageFindOption --help; then _at=$_usageAt; fi
  _USAGE_LABEL[_at]=$_label _USAGE_NAMES[_at]=${_names# } _USAGE_VALUE[_at]=$_value _USAGE_REPEATED[_at]=false
  [[ $_label != *...* ]] || _USAGE_REPEATED[_at]=true
  _rest=${1#"$_label"}
  _usageParseTraits "$_at" "${_rest# - }"
}

# Sets _usageAt to the number of the last argument that has the spelling $1.
_usageFindOption() {
  for ((_usageAt = ${#_USAGE_LABEL[@]} - 1; _usageAt >= 0; _usageAt--)); do
    if _holds " ${_USAGE_NAMES[_usageAt]} " " $1 "; then return 0; fi
  done
  return 1
}

# Takes `Type.` and `Required.`, in either order, off the front of the text $2 of argument number $1.
_usageParseTraits() {
  local _text=$2 _type='' _required='' _word
  while _word=${_text%%. *} && [[ ${_word%.} == [[:alpha:]]* && ${_word%.} != *[![:alnum:]_\|?:,]* ]]; do
    case ${_word%.} in
      [Rr]equired) _required=${_required:-true} ;;
      [Oo]ptional) _required=${_required:-false} ;;
      *)
        [[ -z $_type && ($_text == *.* || -n $_required) ]] || break
        _type=${_word%.}
        ;;
    esac
    _text=${_text#"$_word"}
    _text=${_text#.}
    _text=${_text#"${_text%%[! ]*}"}
  done
  [[ $_text != *'(required)'* ]] || _required=${_required:-true}
  _USAGE_TYPE[$1]=$_type _USAGE_REQUIRED[$1]=${_required:-false} _USAGE_TEXT[$1]=$_text
}
