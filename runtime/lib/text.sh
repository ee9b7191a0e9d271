# shellcheck shell=bash
# Trim, convert, split and encode text. Leave out the first argument to work on all of stdin, less its
# final newline. Text is treated as bytes, so no result depends on the locale.

# Remove the white space at both ends.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments.
# Example: text::trim "  hello  "
text::trim() {
  local LC_ALL=C _text
  text::_input 0 "$@" || return $?
  text::_trim
  printf '%s\n' "$_text"
}

# Trim, and turn each run of white space into one space.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments.
# Example: text::squeeze " too   much  room "
text::squeeze() {
  local LC_ALL=C _text _gap=''
  text::_input 0 "$@" || return $?
  text::_trim
  text::_scan 1 text::_squeeze_step
}

# Turn the letters a to z into capitals.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments.
# Example: text::upper hello
text::upper() {
  local LC_ALL=C _text
  text::_input 0 "$@" || return $?
  text::_scan 1 text::_case_step 0 1
}

# Turn the capitals A to Z into small letters.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments.
# Example: text::lower HELLO
text::lower() {
  local LC_ALL=C _text
  text::_input 0 "$@" || return $?
  text::_scan 1 text::_case_step 1 0
}

# Replace every occurrence of one string with another. Neither is a pattern.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Argument: from - String. Required. What to look for.
# Argument: to - EmptyString. Required. What to put in its place.
# Return Code: 2 - The wrong number of arguments, or nothing to look for.
# Example: text::replace "a.b.c" . /
text::replace() {
  local LC_ALL=C _text
  text::_input 2 "$@" || return $?
  shift $(($# - 2))
  [ -n "$1" ] || returnArgument "text::replace: the string to look for is empty" || return $?
  text::_scan "${#1}" text::_replace_step "$1" "$2"
}

# Print the pieces between separators, one a line. Empty pieces are kept.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Argument: separator - String. Required. One or more characters; not a pattern.
# Return Code: 2 - The wrong number of arguments, or an empty separator.
# Example: text::split "$PATH" :
text::split() {
  local LC_ALL=C _text
  text::_input 1 "$@" || return $?
  shift $(($# - 1))
  [ -n "$1" ] || returnArgument "text::split: the separator is empty" || return $?
  text::_scan "${#1}" text::_replace_step "$1" $'\n'
}

# Join lines into one, with a separator between them.
# Argument: text - EmptyString. Optional. The lines; stdin if left out.
# Argument: separator - EmptyString. Required. What goes between two lines.
# Return Code: 2 - The wrong number of arguments.
# Example: printf '%s\n' a b c | text::join ", "
text::join() {
  local LC_ALL=C _text
  text::_input 1 "$@" || return $?
  shift $(($# - 1))
  text::_scan 1 text::_replace_step $'\n' "$1"
}

# Percent-encode every byte but letters, digits and `-._~`.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments.
# Example: text::url_encode "fish & chips"
text::url_encode() {
  local LC_ALL=C _text
  text::_input 0 "$@" || return $?
  text::_scan 1 text::_url_encode_step
}

# Decode percent-encoding. A plus sign stays a plus sign.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments, a `%` without two hexadecimal digits, or `%00`.
# Example: text::url_decode "fish%20%26%20chips"
text::url_decode() {
  local LC_ALL=C _text _malformed='%(00|.?$|.?[^0-9A-Fa-f])'
  text::_input 0 "$@" || return $?
  ! [[ $_text =~ $_malformed ]] || returnArgument "text::url_decode: cannot decode '${BASH_REMATCH[0]}'" || return $?
  text::_scan 3 text::_url_decode_step
}

# Escape ampersands, angle brackets and both quotes, for HTML text or a quoted attribute.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments.
# Example: text::html_encode "<b>bold</b>"
text::html_encode() {
  local LC_ALL=C _text
  text::_input 0 "$@" || return $?
  text::_scan 1 text::_html_encode_step
}

# Decode numeric character references, and amp, lt, gt, quot, apos and nbsp, to UTF-8. Others are kept.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments.
# Example: text::html_decode "caf&#233; &amp; bar"
text::html_decode() {
  local LC_ALL=C _text
  text::_input 0 "$@" || return $?
  text::_scan 10 text::_html_decode_step
}

# Sets the caller's `_text`. $1 is how many arguments follow the text; the rest are the caller's.
text::_input() {
  if [ $# -eq $(($1 + 2)) ]; then
    _text=$2
  elif [ $# -ne $(($1 + 1)) ]; then
    returnArgument "${FUNCNAME[1]}: takes $(($1 + 1)) argument(s), or $1 and stdin; got $(($# - 1))" || return $?
  elif _text='' && IFS= read -r -d '' _text; then
    returnArgument "${FUNCNAME[1]}: stdin holds a NUL byte, which bash cannot store" || return $?
  elif [ "${_text: -1}" = $'\n' ]; then
    _text=${_text:0:${#_text}-1}
  fi
}

text::_trim() {
  local _space=${_text%%[![:space:]]*}
  _text=${_text:${#_space}}
  _space=${_text##*[![:space:]]}
  _text=${_text:0:${#_text}-${#_space}}
}

# Prints `_text` as converted by a step, which looks at `_rest` (at least $1 bytes, until the end), and sets
# `_take` to the bytes it used and `_put` to their replacement. Pattern matching in bash is quadratic or
# worse, so `_rest` is a small window on the text.
text::_scan() {
  local _reach=$1 _size=${#_text} _at=0 _rest='' _done='' _take _put
  shift
  while ((_at < _size || ${#_rest} > 0)); do
    if ((_at < _size && ${#_rest} < _reach)); then
      printf %s "$_done"
      _done='' _rest+=${_text:_at:256} _at=$((_at + 256))
    else
      "$@"
      _done+=$_put _rest=${_rest:_take}
    fi
  done
  printf '%s\n' "$_done"
}

text::_squeeze_step() {
  _put=${_rest%%[[:space:]]*} _take=${#_put}
  if ((_take)); then _put=$_gap$_put _gap=''; else _take=1 _gap=' '; fi
}

text::_case_step() {
  local _pair
  _put=$_rest _take=${#_rest}
  for _pair in aA bB cC dD eE fF gG hH iI jJ kK lL mM nN oO pP qQ rR sS tT uU vV wW xX yY zZ; do
    _put=${_put//${_pair:$1:1}/${_pair:$2:1}}
  done
}

text::_replace_step() {
  _put=${_rest%%"$1"*}
  if ((${#_put} < ${#_rest})); then
    _take=$((${#_put} + ${#1})) _put+=$2
  else
    # The window may end in the first part of a match.
    _take=$((${#_rest} < ${#1} ? ${#_rest} : ${#_rest} - ${#1} + 1))
    _put=${_rest:0:_take}
  fi
}

text::_url_encode_step() {
  _put=${_rest%%[!A-Za-z0-9._~-]*} _take=${#_put}
  ((_take == 0)) || return 0
  _take=1
  printf -v _put %d "'${_rest:0:1}"
  # bash 3.2 reads bytes above 127 as negative.
  printf -v _put %%%02X $((_put & 255))
}

text::_url_decode_step() {
  _put=${_rest%%\%*} _take=${#_put}
  ((_take == 0)) || return 0
  _take=3
  printf -v _put %b "\\x${_rest:1:2}"
}

text::_html_encode_step() {
  _put=${_rest%%[\&\<\>\"\']*} _take=${#_put}
  ((_take == 0)) || return 0
  _take=1
  case $_rest in
    \&*) _put='&amp;' ;;
    \<*) _put='&lt;' ;;
    \>*) _put='&gt;' ;;
    \"*) _put='&quot;' ;;
    *) _put='&#39;' ;;
  esac
}

text::_html_decode_step() {
  # A name in another case, which nocasematch lets through, gives the 0.
  local _named='0 amp=38 lt=60 gt=62 quot=34 apos=39 nbsp=160'
  local _code=0 _reference='^&(#([0-9]{1,7})|#[xX]([0-9A-Fa-f]{1,6})|amp|lt|gt|quot|apos|nbsp);'
  _put=${_rest%%\&*} _take=${#_put}
  ((_take == 0)) || return 0
  _put='&' _take=1
  [[ $_rest =~ $_reference ]] || return 0
  case ${BASH_REMATCH[1]} in
    \#*) _code=$((10#0${BASH_REMATCH[2]-} + 16#0${BASH_REMATCH[3]-})) ;;
    *) _code=${_named#* "${BASH_REMATCH[1]}"=} _code=${_code%% *} ;;
  esac
  ((_code > 0 && _code <= 0x10FFFF && (_code < 0xD800 || _code > 0xDFFF))) || return 0
  _take=${#BASH_REMATCH[0]}
  text::_utf8 "$_code"
}

# Sets `_put` to the UTF-8 bytes of code point $1. Each continuation byte costs the first byte one bit.
text::_utf8() {
  local _code=$1 _limit=127 _lead=0 _bytes=''
  while ((_code > _limit)); do
    printf -v _bytes '\\x%02x%s' $((128 | _code & 63)) "$_bytes"
    _code=$((_code >> 6)) _limit=$((_lead ? _limit >> 1 : 31)) _lead=$((192 | _lead >> 1))
  done
  printf -v _bytes '\\x%02x%s' $((_lead | _code)) "$_bytes"
  printf -v _put %b "$_bytes"
}
