# shellcheck shell=bash
# Trim, convert, split and encode text. Leave out the first argument to work on all of stdin, less its
# final newline. Text is treated as bytes, so no result depends on the locale.

# Remove the white space at both ends.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments.
# Example: text::trim "  hello  "
text::trim() {
  local LC_ALL=C text
  text::_input 0 "$@" || return $?
  text::_trim
  printf '%s\n' "$text"
}

# Trim, and turn each run of white space into one space.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments.
# Example: text::squeeze " too   much  room "
text::squeeze() {
  local LC_ALL=C text gap=''
  text::_input 0 "$@" || return $?
  text::_trim
  text::_scan 1 text::_squeeze_step
}

# Turn the letters a to z into capitals.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments.
# Example: text::upper hello
text::upper() {
  local LC_ALL=C text
  text::_input 0 "$@" || return $?
  text::_scan 1 text::_case_step 0 1
}

# Turn the capitals A to Z into small letters.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments.
# Example: text::lower HELLO
text::lower() {
  local LC_ALL=C text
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
  local LC_ALL=C text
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
  local LC_ALL=C text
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
  local LC_ALL=C text
  text::_input 1 "$@" || return $?
  shift $(($# - 1))
  text::_scan 1 text::_replace_step $'\n' "$1"
}

# Percent-encode every byte but letters, digits and `-._~`.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments.
# Example: text::url_encode "fish & chips"
text::url_encode() {
  local LC_ALL=C text
  text::_input 0 "$@" || return $?
  text::_scan 1 text::_url_encode_step
}

# Decode percent-encoding. A plus sign stays a plus sign.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments, a `%` without two hexadecimal digits, or `%00`.
# Example: text::url_decode "fish%20%26%20chips"
text::url_decode() {
  local LC_ALL=C text malformed='%(00|.?$|.?[^0-9A-Fa-f])'
  text::_input 0 "$@" || return $?
  ! [[ $text =~ $malformed ]] || returnArgument "text::url_decode: cannot decode '${BASH_REMATCH[0]}'" || return $?
  text::_scan 3 text::_url_decode_step
}

# Escape ampersands, angle brackets and both quotes, for HTML text or a quoted attribute.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments.
# Example: text::html_encode "<b>bold</b>"
text::html_encode() {
  local LC_ALL=C text
  text::_input 0 "$@" || return $?
  text::_scan 1 text::_html_encode_step
}

# Decode numeric character references, and amp, lt, gt, quot, apos and nbsp, to UTF-8. Others are kept.
# Argument: text - EmptyString. Optional. The text; stdin if left out.
# Return Code: 2 - Too many arguments.
# Example: text::html_decode "caf&#233; &amp; bar"
text::html_decode() {
  local LC_ALL=C text
  text::_input 0 "$@" || return $?
  text::_scan 10 text::_html_decode_step
}

# Sets the caller's `text`. $1 is how many arguments follow the text; the rest are the caller's.
text::_input() {
  if [ $# -eq $(($1 + 2)) ]; then
    text=$2
  elif [ $# -ne $(($1 + 1)) ]; then
    returnArgument "${FUNCNAME[1]}: takes $(($1 + 1)) argument(s), or $1 and stdin; got $(($# - 1))" || return $?
  elif text='' && IFS= read -r -d '' text; then
    returnArgument "${FUNCNAME[1]}: stdin holds a NUL byte, which bash cannot store" || return $?
  elif [ "${text: -1}" = $'\n' ]; then
    text=${text:0:${#text}-1}
  fi
}

text::_trim() {
  local space=${text%%[![:space:]]*}
  text=${text:${#space}}
  space=${text##*[![:space:]]}
  text=${text:0:${#text}-${#space}}
}

# Prints `text` as converted by a step, which looks at `rest` (at least $1 bytes, until the end), and sets
# `take` to the bytes it used and `put` to their replacement. Pattern matching in bash is quadratic or
# worse, so `rest` is a small window on the text.
text::_scan() {
  local reach=$1 size=${#text} at=0 rest='' done='' take put
  shift
  while ((at < size || ${#rest} > 0)); do
    if ((at < size && ${#rest} < reach)); then
      printf %s "$done"
      done='' rest+=${text:at:256} at=$((at + 256))
    else
      "$@"
      done+=$put rest=${rest:take}
    fi
  done
  printf '%s\n' "$done"
}

text::_squeeze_step() {
  put=${rest%%[[:space:]]*} take=${#put}
  if ((take)); then put=$gap$put gap=''; else take=1 gap=' '; fi
}

text::_case_step() {
  local pair
  put=$rest take=${#rest}
  for pair in aA bB cC dD eE fF gG hH iI jJ kK lL mM nN oO pP qQ rR sS tT uU vV wW xX yY zZ; do
    put=${put//${pair:$1:1}/${pair:$2:1}}
  done
}

text::_replace_step() {
  put=${rest%%"$1"*}
  if ((${#put} < ${#rest})); then
    take=$((${#put} + ${#1})) put+=$2
  else
    # The window may end in the first part of a match.
    take=$((${#rest} < ${#1} ? ${#rest} : ${#rest} - ${#1} + 1))
    put=${rest:0:take}
  fi
}

text::_url_encode_step() {
  put=${rest%%[!A-Za-z0-9._~-]*} take=${#put}
  ((take == 0)) || return 0
  take=1
  printf -v put %d "'${rest:0:1}"
  # bash 3.2 reads bytes above 127 as negative.
  printf -v put %%%02X $((put & 255))
}

text::_url_decode_step() {
  put=${rest%%\%*} take=${#put}
  ((take == 0)) || return 0
  take=3
  printf -v put %b "\\x${rest:1:2}"
}

text::_html_encode_step() {
  put=${rest%%[\&\<\>\"\']*} take=${#put}
  ((take == 0)) || return 0
  take=1
  case $rest in
    \&*) put='&amp;' ;;
    \<*) put='&lt;' ;;
    \>*) put='&gt;' ;;
    \"*) put='&quot;' ;;
    *) put='&#39;' ;;
  esac
}

text::_html_decode_step() {
  local code=0 reference='^&(#([0-9]{1,7})|#[xX]([0-9A-Fa-f]{1,6})|amp|lt|gt|quot|apos|nbsp);'
  put=${rest%%\&*} take=${#put}
  ((take == 0)) || return 0
  put='&' take=1
  [[ $rest =~ $reference ]] || return 0
  case ${BASH_REMATCH[1]} in
    amp) code=38 ;;
    lt) code=60 ;;
    gt) code=62 ;;
    quot) code=34 ;;
    apos) code=39 ;;
    nbsp) code=160 ;;
    *) code=$((10#0${BASH_REMATCH[2]-} + 16#0${BASH_REMATCH[3]-})) ;;
  esac
  ((code > 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF))) || return 0
  take=${#BASH_REMATCH[0]}
  text::_utf8 "$code"
}

# Sets `put` to the UTF-8 bytes of code point $1. Each continuation byte costs the first byte one bit.
text::_utf8() {
  local code=$1 limit=127 lead=0 bytes=''
  while ((code > limit)); do
    printf -v bytes '\\x%02x%s' $((128 | code & 63)) "$bytes"
    code=$((code >> 6)) limit=$((lead ? limit >> 1 : 31)) lead=$((192 | lead >> 1))
  done
  printf -v bytes '\\x%02x%s' $((lead | code)) "$bytes"
  printf -v put %b "$bytes"
}
