# shellcheck shell=bash
# Classes and objects. The methods of class Counter are the functions Counter::NAME; an object `counter`
# gets a function counter.NAME for each, and inside it `$this` is the object's name.
#
# State lives in globals that end in a key, the name with `_`, `.` and `:` escaped:
#   _OBJECT_PARENT_key, _OBJECT_FIELDS_key, _OBJECT_METHODS_key   of a class
#   _OBJECT_CLASS_key, _OBJECT_PARTS_key, _OBJECT_BOUND_key       of an object
#   _OBJECT_TYPE_key__field                                       "field" or "shared", a space, and the type
#   _OBJECT_VALUE_key__field                                      an object's value, or a class's default; a list or hash has none

source "${BASH_SOURCE[0]%/*}/object/field.sh" || return $?

# Declare a class. Define its methods before making its first object.
#
# CLASS::constructor and CLASS::destructor are run by object::new and object::delete. They, and methods
# whose names start with `_`, get no dot function. To reach a method it overrides, a method calls PARENT::NAME.
# Argument: class - String. Required. Letters, digits and `_`, with `::` between namespaces.
# Argument: parent - String. Optional. The class whose fields and methods it inherits.
# Return Code: 2 - A bad or taken name, or an unknown parent.
# Example: object::class Timer Counter
object::class() {
  local _object_key _object_class _object_parent
  (($# == 1 || $# == 2)) || returnArgument "object::class: takes CLASS [PARENT]" || return $?
  [ $# -eq 1 ] || object::_find class "$2" || return $?
  { [[ $1 != *.* ]] && object::_key "$1"; } || returnArgument "object::class: '$1' is not a class name" || return $?
  _object_class=_OBJECT_CLASS_$_object_key _object_parent=_OBJECT_PARENT_$_object_key
  [[ -z ${!_object_class-} && ${!_object_parent-${2-}} == "${2-}" ]] ||
    returnArgument "object::class: the name $1 is taken" || return $?
  printf -v "$_object_parent" %s "${2-}"
}

# Make an object, and run the nearest constructor. If that fails, the object is discarded and its status returned.
# Argument: object - String. Required. A global name of letters, digits and `_`. OWNER.NAME makes a part, deleted with its owner.
# Argument: class - String. Required. Its class.
# Argument: argument... - EmptyString. Optional. For the constructor.
# Return Code: 2 - A bad or taken name, an unknown class, or arguments with no constructor to take them.
# Example: object::new counter Counter 10
object::new() {
  local _object_key _object_class _object_methods _object_new=${1-} _object_status=0
  [ $# -ge 2 ] || returnArgument "object::new: takes OBJECT CLASS [ARGUMENT...]" || return $?
  object::_find class "$2" || return $?
  _matchingCase object::_methods "$2"
  { [[ $1 != *:* ]] && object::_key "$1"; } || returnArgument "object::new: '$1' is not an object name" || return $?
  ! object::_find any "$1" 2>/dev/null || returnArgument "object::new: the name $1 is taken" || return $?
  [[ $1 != *.* ]] || object::_find object "${1%.*}" || return $?
  [ $# -eq 2 ] || _holds "$_object_methods" '::constructor ' ||
    returnArgument "object::new: $2 has no constructor to take arguments" || return $?
  _matchingCase object::_bind "$1" "$2" || return $?
  shift 2
  object::_special constructor "$_object_new" "$@" || _object_status=$?
  ((_object_status == 0)) || object::_discard "$_object_new" || :
  return "$_object_status"
}

# Run an object's nearest destructor, delete its parts, newest first, and forget it.
#
# A destructor that fails stops none of this, and its status is returned.
# Argument: object - String. Required. The object's name.
# Return Code: 2 - No such object.
# Example: object::delete counter
object::delete() {
  local _object_key _object_class _object_methods _object_status=0
  [ $# -eq 1 ] || returnArgument "object::delete: takes OBJECT" || return $?
  object::_find object "$1" || return $?
  _matchingCase object::_methods "$_object_class"
  object::_special destructor "$1" || _object_status=$?
  object::_discard "$1" || _object_status=$?
  return "$_object_status"
}

# Succeed if a name is an object's, and that object is of a class or of one that inherits from it.
# Argument: object - EmptyString. Required. The name to test.
# Argument: class - String. Optional. The class; any will do if left out.
# Return Code: 1 - It is not.
# Return Code: 2 - No such class.
# Example: object::is counter Counter
object::is() {
  local _object_key _object_class
  (($# == 1 || $# == 2)) || returnArgument "object::is: takes OBJECT [CLASS]" || return $?
  [ $# -eq 1 ] || object::_find class "$2" || return $?
  object::_find object "$1" 2>/dev/null || return 1
  while [ "$_object_class" != "${2-$_object_class}" ]; do
    object::_ascend || return 1
  done
}

# Print an object's class.
# Argument: -v variable - String. Optional. Store the class's name here instead.
# Argument: object - String. Required. The object's name.
# Return Code: 2 - No such object.
# Example: object::class_of counter
object::class_of() {
  local _object_key _object_class _object_to=''
  [ "${1-}" != -v ] || { _object_to=${2:--} && shift $(($# > 1 ? 2 : 1)); }
  [ $# -eq 1 ] || returnArgument "object::class_of: takes [-v VARIABLE] OBJECT" || return $?
  object::_find object "$1" || return $?
  object::_give "$_object_class"
}

# Sets `_object_key`, if $1 is a well-formed name. Only such names are written into the text of an eval.
object::_key() {
  case $1 in
    '' | [!A-Za-z_]* | *[!A-Za-z0-9_.:]* | *[.:] | *..*) return 1 ;;
    *[_.:]*) _object_key=${1//_/_0} _object_key=${_object_key//./_1} _object_key=${_object_key//:/_2} ;;
    *) _object_key=$1 ;;
  esac
}

# Looks up $2 as an "object", a "class" or "any". Sets `_object_key`, and `_object_class` to it or its class.
object::_find() {
  local _object_name
  if object::_key "$2"; then
    _object_name=_OBJECT_CLASS_$_object_key _object_class=${!_object_name-}
    [[ $1 == class || -z $_object_class ]] || return 0
    _object_name=_OBJECT_PARENT_$_object_key _object_class=$2
    [[ $1 == object || -z ${!_object_name+set} ]] || return 0
  fi
  returnArgument "${FUNCNAME[1]}: there is no ${1/any/object or class} '$2'" || return $?
}

# Moves `_object_class` to its parent; fails at the top.
object::_ascend() {
  local _object_key
  object::_key "$_object_class" && _object_key=_OBJECT_PARENT_$_object_key &&
    _object_class=${!_object_key} && [ -n "$_object_class" ]
}

# Sets `_object_methods` to the functions that class $1 answers with, each followed by a space. Listing
# functions takes a subshell, so it is done once for each class.
object::_methods() {
  local _object_key _object_class=$1 _object_function _object_name
  object::_key "$1" && _object_key=_OBJECT_METHODS_$_object_key
  _object_methods=${!_object_key-}
  [ -z "${!_object_key+set}" ] || return 0
  while :; do
    while IFS= read -r _object_function; do
      _object_name=${_object_function#"$_object_class"::}
      case $_object_name in '' | _* | *[!A-Za-z0-9_-]*) continue ;; esac
      [[ $_object_methods == *"::$_object_name "* ]] || _object_methods+="$_object_function "
    done <<<"$(compgen -A function -- "$_object_class::" || :)"
    object::_ascend || break
  done
  printf -v "$_object_key" %s "$_object_methods"
}

# Records object $1 of class $2, with its owner if it has one, and defines its dot functions.
object::_bind() {
  local _object_rest=$_object_methods _object_function _object_name _object_code='' _object_bound=''
  while [ -n "$_object_rest" ]; do
    _object_function=${_object_rest%% *} _object_rest=${_object_rest#* } _object_name=$1.${_object_function##*::}
    case $_object_function in *::constructor | *::destructor) continue ;; esac
    ! declare -F "$_object_name" >/dev/null || returnArgument "object::new: the name $_object_name is taken" || return $?
    _object_code+="$_object_name() { local this=$1; $_object_function \"\$@\"; };" _object_bound+=" $_object_name"
  done
  eval "$_object_code"
  object::_key "$1"
  printf -v "_OBJECT_CLASS_$_object_key" %s "$2"
  printf -v "_OBJECT_BOUND_$_object_key" %s "$_object_bound"
  [[ $1 == *.* ]] || return 0
  object::_key "${1%.*}" && _object_name=_OBJECT_PARTS_$_object_key
  printf -v "$_object_name" %s " $1 ${!_object_name-}"
}

# Runs the constructor or destructor ($1) in `_object_methods`, if there is one, on object $2.
object::_special() {
  local _object_function=${_object_methods%%"::$1 "*}
  # shellcheck disable=SC2034 # For the function that is called.
  local this=$2
  [ "$_object_function" != "$_object_methods" ] || return 0
  _object_function=${_object_function##* }::$1
  shift 2
  "$_object_function" "$@"
}

object::_discard() {
  local _object_key _object_class _object_name _object_own _object_status=0
  object::_find object "$1" 2>/dev/null || return 0
  _object_own=$_object_key _object_name=_OBJECT_PARTS_$_object_key
  while [ -n "${!_object_name-}" ]; do
    _object_key=${!_object_name# }
    object::delete "${_object_key%% *}" || _object_status=$?
  done
  while :; do
    object::_key "$_object_class" && _object_name=_OBJECT_FIELDS_$_object_key _object_name=${!_object_name-}
    eval "unset -v _OBJECT_PARTS_$_object_own ${_object_name// / _OBJECT_VALUE_${_object_own}__}"
    object::_ascend || break
  done
  _object_name=_OBJECT_BOUND_$_object_own
  eval "unset -f ${!_object_name}"
  unset -v "$_object_name" "_OBJECT_CLASS_$_object_own"
  if [[ $1 == *.* ]] && object::_key "${1%.*}"; then
    _object_name=_OBJECT_PARTS_$_object_key _object_own=${!_object_name}
    printf -v "$_object_name" %s "${_object_own%%" $1 "*}${_object_own#*" $1 "}"
  fi
  return "$_object_status"
}

object::_give() {
  case $_object_to in
    '') printf '%s\n' "$1" ;;
    _ | [0-9]* | *[!A-Za-z0-9_]* | _object_*)
      returnArgument "${FUNCNAME[1]}: '$_object_to' is not a usable variable name" || return $?
      ;;
    *) printf -v "$_object_to" %s "$1" ;;
  esac
}
