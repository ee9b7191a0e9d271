load setup

# Each row is TYPE|VALUE|RESULT, where `!` is a refusal and `=` the value unchanged. @ stands for the directory.
check() {
  both 'mkdir -p d/e "s p"; touch d/f ./-n; ln -s d/e link; ln -s ../f d/e/up; ln -s nowhere dangling
    printf "#!/bin/sh\n" >d/tool; chmod +x d/tool; here=$(pwd -P); BUILD_HOME=$here/d; fn() { :; }
    for row; do
      row=${row//@/$here}; type=${row%%|*} want=${row##*|} value=${row#*|}; value=${value%|*}
      got=$(validate : "$type" name "$value") || got=$got!$?
      case $want in !) want=!2 ;; =) want=$value ;; esac
      [ "$got" = "$want" ] || echo "$row gave $got"
    done' "$@"
  expect 0
}

@test "text types" {
  check 'EmptyString||=' 'String||!' 'String| a |=' 'Secret|s3|=' 'Secret||!' \
    'EnvironmentVariable|_a1|=' 'EnvironmentVariable|1a|!' 'EnvironmentVariable|a-b|!' 'EnvironmentVariable|é|!' 'EnvironmentVariable||!' \
    'Date|2024-02-29|=' 'Date|2000-02-29|=' 'Date|1900-02-29|!' 'Date|2023-02-29|!' 'Date|2023-04-31|!' 'Date|2023-08-09|=' \
    'Date|2023-13-01|!' 'Date|2023-00-10|!' 'Date|2023-01-00|!' 'Date|2023-1-1|!' \
    'URL|https://a.example:80/b?c=d#e|=' 'URL|http://[::1]/|=' 'URL|file:///a|=' 'URL|a.example|!' 'URL|http://|!' 'URL|http://a b|!' 'URL|http://a:b/|!' \
    'Array|a b|=' 'List||=' 'ColonDelimitedList|a:b|=' 'CommaDelimitedList|a,b|='
}

@test "number and truth types" {
  check 'Flag||false' 'Flag|--all|true' 'Flag|true|=' 'Flag|maybe|!' 'Boolean|false|=' 'Boolean|yes|!' 'Boolean||!' \
    'BooleanLike|YES|true' 'BooleanLike|0|false' 'BooleanLike|Off|false' 'BooleanLike|2|!' \
    'Integer|-007|-7' 'Integer|+08|8' 'Integer|-0|0' 'Integer|1.0|!' 'Integer|-|!' 'Integer|--1|!' 'Integer| 1|!' 'Integer||!' \
    'Integer|9223372036854775807|=' 'Integer|9223372036854775808|!' 'Integer|-9223372036854775808|=' 'Integer|18446744073709551617|!' \
    'UnsignedInteger|0|=' 'UnsignedInteger|-1|!' 'PositiveInteger|010|10' 'PositiveInteger|00|!' 'PositiveInteger|-1|!' \
    'Number|-1.5e3|=' 'Number|+.5|.5' 'Number|.|!' 'Number|1e|!' 'Number|1.2.3|!'
}

@test "file types" {
  check 'Exists|dangling|=' 'Exists|no|!' 'File|-n|=' 'File|d|!' 'Link|link|=' 'Link|d|!' \
    'Directory|s p//|s p' 'Directory|/|=' 'Directory|d/f|!' 'Directory||!' \
    'DirectoryList|d/:s p|d:s p' 'DirectoryList|d:no|!' 'DirectoryList|d:|!' \
    'FileDirectory|d/new|=' 'FileDirectory|new|=' 'FileDirectory|/new|=' 'FileDirectory|no/new|!' \
    'RealDirectory|./link/|@/d/e' 'RealDirectory|link/..|@/d' 'RealDirectory|/|/' 'RealDirectory|no|!' \
    'RealFile|link/up|@/d/f' 'RealFile|dangling|!' 'RemoteDirectory|/no/where/|/no/where' 'RemoteDirectory|d|!' \
    'ApplicationDirectory|./e/|e' 'ApplicationDirectory|@/d/e|e' 'ApplicationDirectory|@/d|.' 'ApplicationDirectory|../d|!' \
    'ApplicationDirectory|/|!' 'ApplicationDirectory|f|!' 'ApplicationFile|f|=' 'ApplicationFile|e/../../-n|!' \
    'ApplicationDirectoryList|e/:.|e:.' 'ApplicationDirectoryList|e:f|!'
  both 'validate returnMessage appdir site .'
  expect 2 '' 'site: expected appdir, but BUILD_HOME is not set'
}

@test "callable types" {
  check 'Type|INT|=' 'Type|nope|!' 'Function|fn|=' 'Function|ls|!' 'Function|-p|!' 'Function||!' \
    'Callable|fn|=' 'Callable|cd|=' 'Callable|d/tool|=' 'Callable|if|!' 'Callable|no-such|!' 'Callable||!' \
    'Executable|ls|=' 'Executable|d/tool|=' 'Executable|fn|!' 'Executable|d/f|!' 'Executable|d/e|!' 'Executable||!'
}

@test "aliases, and types in any case" {
  check 'string?||=' 'any||=' 'env|1|!' 'bool|yes|!' 'boolean?|yes|true' 'bool?|n|false' 'int|-01|-1' 'uint|-1|!' 'unsigned|0|=' \
    'positive|0|!' 'dir|d/|d' 'dirlist|d/:d|d:d' 'parent|d/new|=' 'realdir|link|@/d/e' 'real|d/f|@/d/f' 'remotedir|/a/|/a' \
    'appdir|e|=' 'appfile|f|=' 'appdirlist|e:e|=' 'bin|ls|=' 'list:|a:b|=' 'list,|a,b|=' \
    'positiveinteger|01|1' 'STRING||!' 'STRING?||=' 'url|a://b|=' 'Str*|a|!' 'Strin?|a|!'
}

@test "triples are checked in turn, and a blank type or name repeats the last" {
  both 'validate returnMessage int n 01 "" "" 02 String s a int "" bad String never reached'
  expect 2 "$(lines 1 2 a)" 's: expected int, got "bad"'
  both 'v() { validate returnMessage "$@" || echo $?; }; v; v Secret key hunter2 int; v Nope a b; v "" a b; validate || echo $?'
  expect 0 "$(lines 2 2 2 2 2)" "*triples*unknown type 'Nope'*unknown type ''*"
  [[ $stderr != *hunter2* ]]
}

@test "a secret is never echoed, nor a URL that may hold one" {
  both 'validate returnMessage Secret key "" || validate returnMessage URL site "http://me:hunter2@a b"'
  expect 2 '' "$(lines 'key: expected Secret, got nothing' 'site: expected URL, got something else')"
}

@test "defining a function adds a type" {
  both '__validateTypeEvenNumber() { [[ $1 == *[02468] ]] && echo "$name$1"; }; name=mine; shopt -u nocasematch
    validate : EvenNumber n 2 evennumber n 4; validate : EVENNUMBER n 3 || echo $?
    validateTypeList | grep -xe EvenNumber -e "string?" -e URL | LC_ALL=C sort
    isValidateType evenNumber INT list,; isValidateType int nope || echo $?; shopt -q nocasematch || isValidateType'
  expect 2 "$(lines mine2 mine4 2 EvenNumber URL 'string?' 1)" '*no type named'
}

@test "no type runs a value, a name or a type" {
  both 'set -f; BUILD_HOME=$PWD
    for type in $(validateTypeList); do for value; do validate : "$type" "$value" "$value" >/dev/null || [ $? = 2 ]; done; done
    for value; do ! isValidateType "$value" || echo "$value is a type"; validate : String name "$value"; done' "${AWKWARD[@]}"
  expect 0 "$(lines "${AWKWARD[@]}")"
}

@test "Date, like the date library, starts at year 1" {
  both 'validate : Date d 0001-01-01 Date d 0000-12-31'
  expect 2 0001-01-01
}
