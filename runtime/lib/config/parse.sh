# shellcheck shell=bash
# Reads assignments from stdin into _configNames, _configValues and _configExports.
# _configRest is what is left of the current line, and _configValue the value so far.
# Messages name the line but never quote it: these files hold secrets.

config::_parse() {
  local _configRest _configValue _configName _configNumber=0 _configExport _configText _configCount
  while config::_nextLine; do
    _configExport=false
    while config::_skipBlanks && [[ $_configRest == [!#]* ]]; do
      case $_configRest in
        export[$' \t']*) _configExport=true _configRest=${_configRest#export} ;;
        ';'*) _configExport=false _configRest=${_configRest#;} ;;
        *)
          _configCount=${#_configNames[@]}
          config::_assignment || return $?
          # Bash's own table of variables serves as the index for config::_lookUp.
          [ ${#_configNames[@]} -eq "$_configCount" ] || local "_configAt_$_configName=$_configCount"
          ;;
      esac
    done
  done
}

config::_nextLine() {
  # In a UTF-8 locale, a stray byte makes `read` swallow the newline after it.
  LC_ALL=C IFS='' read -r _configRest || [ -n "$_configRest" ] || return 1
  _configRest=${_configRest%$'\r'}
  [ "$_configNumber" -gt 0 ] || _configRest=${_configRest#$'\357\273\277'}
  _configNumber=$((_configNumber + 1))
}

config::_skipBlanks() {
  _configText=${_configRest%%[!$' \t']*}
  _configRest=${_configRest:${#_configText}}
}

config::_fault() {
  returnEnvironment "$_CONFIG_FILE:$_configNumber: $1"
}

config::_assignment() {
  local _configWritten=${_configRest%%[![:alnum:]_:\\]*}
  _configRest=${_configRest:${#_configWritten}} _configValue=''
  _configName=${_configWritten//\\/___} _configName=${_configName//::/__}
  _isIdentifier "$_configName" || config::_fault 'expected NAME=VALUE' || return $?
  if $_configExport; then _configExports[${#_configExports[@]}]=$_configName; fi
  config::_skipBlanks
  case $_configRest in
    =*) ;;
    +=*) config::_lookUp "$_configName" && _configValue=$_configText ;;
    *)
      $_configExport || config::_fault 'expected NAME=VALUE' || return $?
      config::_checkName
      return $?
      ;;
  esac
  _configRest=${_configRest#*=}
  [[ $_configRest != '('* ]] || config::_fault 'arrays are not supported; quote the value' || return $?
  config::_value || return $?
  config::_checkName || return $?
  config::_checkVariable || return $?
  _configValues[${#_configNames[@]}]=$_configValue
  _configNames[${#_configNames[@]}]=$_configName
}

# Bash runs, or does arithmetic on, what some of its own variables hold.
config::_checkName() {
  case $_configName in
    BASH | BASH_* | BASHOPTS | BASHPID | SHELLOPTS | IFS | PS[0-4] | PROMPT_COMMAND | GLOBIGNORE | POSIXLY_CORRECT | FUNCNAME) ;;
    RANDOM | SRANDOM | SECONDS | LINENO | OPTIND | HISTCMD | MAILCHECK | MAILPATH | FRAMEWORK_LIB) ;;
    _ | _[[:lower:]]* | _RUNTIME_* | _REQUIRE_* | _CLI_* | _CONFIG_* | _DATE_* | _DEBUG_* | _EXCEPTION_* | _HASH_*) ;;
    _LIST_* | _LOG_* | _OBJECT_* | _REAL_* | _RUN_* | _TEST_* | _TEXT_* | _USAGE_*) ;;
    *) return 0 ;;
  esac
  config::_fault "$_configName belongs to bash or the runtime"
}

# Assigning to an integer variable evaluates the value, subscripts and all.
config::_checkVariable() {
  declare -p "$_configName" >/dev/null 2>&1 || return 0
  _configText=$(declare -p "$_configName")
  _configText=${_configText#declare }
  case ${_configText%% *} in
    *r*) config::_fault "$_configName is read-only" ;;
    *[aAn]*) config::_fault "$_configName is an array or a reference" ;;
    *i*)
      _configValue=$(validate : Integer value "$_configValue") ||
        config::_fault "$_configName takes an integer" || return $?
      ;;
  esac
}

# Unlike bash, and like other readers of .env files, this keeps unquoted blanks between words.
config::_value() {
  local _configSpaced=false _configStart=true
  while [ -n "$_configRest" ]; do
    case $_configRest in
      [$' \t']*)
        config::_skipBlanks
        case $_configRest in '' | '#'* | ';' | ';'[$' \t']*) return 0 ;; esac
        if ! $_configSpaced && config::_atAssignment; then return 0; fi
        $_configStart || _configValue+=$_configText
        _configSpaced=true
        ;;
      ';' | ';'[$' \t']*) return 0 ;;
      '~' | '~'[/:$' \t']*)
        _configText='~'
        if $_configStart; then config::_lookUp HOME || _configText='~'; fi
        _configValue+=$_configText _configRest=${_configRest:1}
        ;;
      \\) config::_nextLine || _configRest='' ;;
      \\*) _configValue+=${_configRest:1:1} _configRest=${_configRest:2} ;;
      \'*) config::_singleQuoted || return $? ;;
      \"*) config::_doubleQuoted || return $? ;;
      \$\'*) config::_escapeQuoted || return $? ;;
      \$*) config::_expansion || return $? ;;
      :*)
        _configValue+=: _configRest=${_configRest:1} _configStart=false
        [[ $_configRest != '~'* ]] || _configStart=true
        continue
        ;;
      *) config::_takeUntil $' \t;:\\\\\'"$' ;;
    esac
    _configStart=false
  done
}

# After a plain name, a word such as `A::b=1` is part of the value.
config::_atAssignment() {
  local _configWord=${_configRest%%=*}
  [ "$_configWritten" = "$_configName" ] || _configWord=${_configWord//\\/___} _configWord=${_configWord//::/__}
  [[ $_configRest == *=* ]] && _isIdentifier "${_configWord%+}"
}

# Moves one character to the value, and then all up to the next of the characters $1.
config::_takeUntil() {
  local _configStop="[$1]*"
  _configText=${_configRest:1}
  # shellcheck disable=SC2295 # A pattern on purpose.
  _configText=${_configRest:0:1}${_configText%%$_configStop}
  _configValue+=$_configText _configRest=${_configRest:${#_configText}}
}

# Goes on to the next line inside a quote that opened on line $1.
config::_continue() {
  config::_nextLine && return 0
  _configNumber=$1
  config::_fault 'a quote is never closed'
}

config::_singleQuoted() {
  local _configOpened=$_configNumber
  _configRest=${_configRest:1}
  while [[ $_configRest != *\'* ]]; do
    _configValue+=$_configRest$'\n'
    config::_continue "$_configOpened" || return $?
  done
  _configValue+=${_configRest%%\'*} _configRest=${_configRest#*\'}
}

config::_doubleQuoted() {
  local _configOpened=$_configNumber
  _configRest=${_configRest:1}
  while [[ $_configRest != \"* ]]; do
    case $_configRest in
      '' | \\)
        [ -n "$_configRest" ] || _configValue+=$'\n'
        config::_continue "$_configOpened" || return $?
        ;;
      \\[\\\"\$\`]*) _configValue+=${_configRest:1:1} _configRest=${_configRest:2} ;;
      \$*) config::_expansion || return $? ;;
      *) config::_takeUntil '\\"$' ;;
    esac
  done
  _configRest=${_configRest:1}
}

# The $'...' that `printf %q` writes. A printf format has the same escapes.
config::_escapeQuoted() {
  local _configFormat=''
  _configRest=${_configRest:2}
  while [[ $_configRest != \'* ]]; do
    case $_configRest in
      '') config::_fault 'a quote is never closed' || return $? ;;
      \\[!%]*) _configFormat+=${_configRest:0:2} _configRest=${_configRest:2} ;;
      %*) _configFormat+=%% _configRest=${_configRest:1} ;;
      *) _configFormat+=${_configRest:0:1} _configRest=${_configRest:1} ;;
    esac
  done
  # shellcheck disable=SC2059 # Every % was doubled above.
  printf -v _configText ".$_configFormat"
  _configValue+=${_configText:1} _configRest=${_configRest:1}
}

# A `$` that no name follows, as in `$(...)` or `$1`, is text.
config::_expansion() {
  local _configReference _configBraced=false
  _configRest=${_configRest:1}
  [[ $_configRest != \{* ]] || _configBraced=true _configRest=${_configRest:1}
  _configReference=${_configRest%%[!abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_]*}
  _isIdentifier "$_configReference" || _configReference=''
  _configRest=${_configRest:${#_configReference}}
  case $_configBraced,${_configReference:+name},$_configRest in
    false,,*) _configValue+=\$ ;;
    false,*) config::_lookUp "$_configReference" && _configValue+=$_configText ;;
    true,name,\}*)
      config::_lookUp "$_configReference" && _configValue+=$_configText
      _configRest=${_configRest:1}
      ;;
    true,name,-* | true,name,:-*) config::_default "$_configReference" || return $? ;;
    *) config::_fault "only \${NAME} and \${NAME:-default} can be expanded" || return $? ;;
  esac
  return 0
}

config::_default() {
  local _configBefore=$_configValue _configOperator=${_configRest%%-*}
  _configRest=${_configRest#*-}
  while [[ $_configRest != \}* ]]; do
    case $_configRest in
      '') config::_fault 'a brace is never closed' || return $? ;;
      # What these mean depends on the quotes outside, and on the version of bash.
      [\\\']*) config::_fault 'a default cannot hold a backslash or a single quote' || return $? ;;
      \"*) config::_doubleQuoted || return $? ;;
      \$*) config::_expansion || return $? ;;
      *) config::_takeUntil $'}\\\\\'"$' ;;
    esac
  done
  _configRest=${_configRest:1}
  if config::_lookUp "$1" && [[ -n $_configText || -z $_configOperator ]]; then
    _configValue=$_configBefore$_configText
  fi
}

# Sets _configText to a variable's value, as earlier lines leave it. Fails if it is unset.
config::_lookUp() {
  local _configAt=_configAt_$1
  if [ -n "${!_configAt+set}" ]; then
    _configText=${_configValues[${!_configAt}]}
  else
    _configText=${!1-}
    [ -n "${!1+set}" ]
  fi
}
