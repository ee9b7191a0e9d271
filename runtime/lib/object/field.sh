# shellcheck shell=bash
# Declaring, reading and setting the fields of objects.

# Give every object of a class a field of its own.
# With `--list` or `--hash` for its type, the field holds a list or a hash, which starts empty.
# Argument: class - String. Required. The class.
# Argument: field - String. Required. Letters, digits and `_`.
# Argument: type - String. Optional. A class, whose objects' names it then holds, a type of `validate`, `--list` or `--hash`; EmptyString if left out.
# Argument: default - EmptyString. Optional. Its value until it is set; empty if left out.
# Return Code: 2 - An unknown class or type, a bad name, or a default that is not of the type.
# Example: object::field Counter count Integer 0
object::field() {
  local _object_key _object_class
  (($# >= 2 && $# <= 4)) || returnArgument "object::field: takes CLASS FIELD [TYPE [DEFAULT]]" || return $?
  object::_find class "$1" || return $?
  object::_declare field "$@"
}

# Give a class a field with one value, read and set through the class, its heirs or any of their objects.
# Argument: class - String. Required. The class.
# Argument: field - String. Required. Letters, digits and `_`.
# Argument: type - String. Optional. As for object::field.
# Argument: initial - EmptyString. Optional. Its first value; empty if left out.
# Return Code: 2 - An unknown class or type, a bad name, or a value that is not of the type.
# Example: object::shared Counter made UnsignedInteger 0
object::shared() {
  local _object_key _object_class
  (($# >= 2 && $# <= 4)) || returnArgument "object::shared: takes CLASS FIELD [TYPE [INITIAL]]" || return $?
  object::_find class "$1" || return $?
  object::_declare shared "$@"
}

# Print the value of a field: a list's items or a hash's keys, one a line. With -v, a list or a hash is copied.
# Argument: -v variable - String. Optional. Store the value here instead.
# Argument: object - String. Required. An object's name, or a class's for a shared field.
# Argument: field - String. Required. The field.
# Return Code: 2 - No such object or field.
# Example: object::get -v count "$this" count
object::get() {
  local _object_key _object_class _object_type _object_place _object_default _object_to=''
  [ "${1-}" != -v ] || { _object_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  [ $# -eq 2 ] || returnArgument "object::get: takes [-v VARIABLE] OBJECT FIELD" || return $?
  object::_find any "$1" || return $?
  object::_locate "$1" "$2" || return $?
  case $_object_type in
    --*) object::_copy "$_object_place" "$_object_to" ;;
    *) object::_give "${!_object_place-${!_object_default}}" ;;
  esac
}

# Print the name under which the list and hash functions reach a field's list or hash, to read or change it in place.
# Argument: -v variable - String. Optional. Store the name here instead.
# Argument: object - String. Required. An object's name, or a class's for a shared field.
# Argument: field - String. Required. A field declared with `--list` or `--hash`.
# Return Code: 2 - No such object or field, or the field holds a single value.
# Example: object::ref -v items "$this" items && list::push "$items" tea
object::ref() {
  local _object_key _object_class _object_type _object_place _object_default _object_to=''
  [ "${1-}" != -v ] || { _object_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  [ $# -eq 2 ] || returnArgument "object::ref: takes [-v VARIABLE] OBJECT FIELD" || return $?
  object::_find any "$1" || return $?
  object::_locate "$1" "$2" || return $?
  [[ $_object_type == --* ]] || returnArgument "object::ref: $1.$2 is not a list or a hash" || return $?
  object::_give "$_object_place"
}

# Check a value against a field's type, and store it as `validate` normalises it.
# Argument: object - String. Required. An object's name, or a class's for a shared field. Changed in place.
# Argument: field - String. Required. The field.
# Argument: value - EmptyString. Required. The new value, or the name of a list or a hash to copy.
# Return Code: 2 - No such object or field, or the value is not of the type; the field is unchanged.
# Example: object::set "$this" count 5
object::set() {
  local _object_key _object_class _object_type _object_place _object_default _object_value=${3-}
  [ $# -eq 3 ] || returnArgument "object::set: takes OBJECT FIELD VALUE" || return $?
  object::_find any "$1" || return $?
  object::_locate "$1" "$2" || return $?
  if [[ $_object_type == --* ]]; then
    # An unset variable would pass for an empty list, and so an item given by mistake would empty the field.
    { _isIdentifier "$3" && declare -p "$3" >/dev/null 2>&1; } ||
      returnArgument "$1.$2: expected the name of a ${_object_type#--}, got \"$3\"" || return $?
    object::_copy "$3" "$_object_place"
  else
    object::_check "$1.$2" || return $?
    printf -v "$_object_place" %s "$_object_value"
  fi
}

# Copies the list or hash named $1, as `_object_type` says, to the variable $2. If that is blank, prints its items or keys.
object::_copy() {
  { [ "${1:0:8}" != _object_ ] && [ "${2:0:8}" != _object_ ]; } ||
    returnArgument "${FUNCNAME[1]}: names that start with _object_ are not usable" || return $?
  case $_object_type:$2 in
    --list:) list::slice "$1" 0 ;;
    --list:*) list::slice -v "$2" "$1" 0 ;;
    --hash:) hash::keys "$1" ;;
    *) hash::copy -v "$2" "$1" ;;
  esac
}

# Declares a "field" or "shared" ($1) for the class in `_object_key`. Declaring it again changes nothing shared.
object::_declare() {
  local _object_own=$_object_key _object_type=${4-EmptyString} _object_value=${5-} _object_name
  case $3 in '' | *[!A-Za-z0-9_]*) returnArgument "${FUNCNAME[1]}: '$3' is not a field name" || return $? ;; esac
  if [ "$_object_type" = --list ] || [ "$_object_type" = --hash ]; then
    [ -z "$_object_value" ] || returnArgument "${FUNCNAME[1]}: a ${4#--} starts empty; fill it in the constructor" || return $?
    if [ "$4" = --list ]; then require list; else require hash; fi || return $?
  elif object::_find class "$_object_type" 2>/dev/null; then
    _object_type=@$_object_type
  else
    isValidateType "$_object_type" || returnArgument "${FUNCNAME[1]}: there is no type or class '$4'" || return $?
  fi
  [ -z "$_object_value" ] || object::_check "$2.$3" || return $?
  _object_name=_OBJECT_TYPE_${_object_own}__$3
  [ "${!_object_name-}" != "shared $_object_type" ] || [ "$1" != shared ] || return 0
  printf -v "$_object_name" %s "$1 $_object_type"
  unset -v "_OBJECT_VALUE_${_object_own}__$3"
  [[ $_object_type == --* ]] || printf -v "_OBJECT_VALUE_${_object_own}__$3" %s "$_object_value"
  _object_name=_OBJECT_FIELDS_$_object_own
  printf -v "$_object_name" %s "${!_object_name-} $3"
}

# For field $2 of $1, just found: sets `_object_type`, and the variable names `_object_place` and `_object_default`.
object::_locate() {
  _object_place=_OBJECT_VALUE_${_object_key}__$2
  local _object_start=$_object_class
  while [[ $2 != *[!A-Za-z0-9_]* ]] && object::_key "$_object_class"; do
    _object_type=_OBJECT_TYPE_${_object_key}__$2 _object_type=${!_object_type-}
    _object_default=_OBJECT_VALUE_${_object_key}__$2
    case $_object_type in
      shared*) _object_type=${_object_type#* } _object_place=$_object_default && return 0 ;;
      field*)
        [ "$1" != "$_object_start" ] || returnArgument "${FUNCNAME[1]}: $2 is a field of each $1, not of the class" || return $?
        _object_type=${_object_type#* } && return 0
        ;;
    esac
    object::_ascend || break
  done
  returnArgument "${FUNCNAME[1]}: $1 has no field '$2'" || return $?
}

# Checks `_object_value`, called $1, against `_object_type`. Capturing the normalised value takes a subshell,
# so that is skipped where the value cannot change.
object::_check() {
  case $_object_type:$_object_value in
    EmptyString:*) ;;
    @*)
      [ -z "$_object_value" ] || object::is "$_object_value" "${_object_type#@}" ||
        returnArgument "$1: expected an object of class ${_object_type#@}, got \"$_object_value\"" || return $?
      ;;
    String:* | Secret:* | Boolean:* | Date:* | URL:* | Function:* | Callable:* | Number:[!+]* | \
      Integer:0 | Integer:[1-9]* | Integer:-[1-9]* | UnsignedInteger:0 | UnsignedInteger:[1-9]* | PositiveInteger:[1-9]*)
      validate returnMessage "$_object_type" "$1" "$_object_value" >/dev/null || return $?
      ;;
    *)
      _object_value=$(validate returnMessage "$_object_type" "$1" "$_object_value" && printf .) || return $?
      _object_value=${_object_value%.} _object_value=${_object_value%$'\n'}
      ;;
  esac
}
