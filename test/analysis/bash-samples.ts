/** Code that succeeds exactly in a bash that has the feature: the release, the feature's name, the code. */
export const SAMPLES: [since: string, name: string, code: string][] = [
  ["4.0", "'mapfile'", `mapfile -t a <<<x && [ "$a" = x ]`],
  ["4.0", "'readarray'", `readarray -t a <<<x && [ "$a" = x ]`],
  ["4.0", "'compopt'", `complete -W x y && compopt -o nospace y`],
  ["4.0", "'declare -A'", `declare -A a`],
  ["4.0", "'local -A'", `f() { local -A a; }; f`],
  ["4.0", "'readonly -A'", `readonly -A a`],
  ["4.0", "'declare -l'", `declare -l a=X && [ "$a" = x ]`],
  ["4.0", "'typeset -u'", `typeset -u a=x && [ "$a" = X ]`],
  ["4.0", "'read -i'", `read -r -i x a <<<y`],
  ["4.0", "'help -d'", `help -d cd`],
  ["4.0", "'help -m'", `help -m cd`],
  ["4.0", "A fraction in 'read -t'", `read -t 9.5 a <<<x`],
  ["4.0", "'read -t 0'", `read -t 0 </dev/null`],
  ["4.0", "'|&'", `[ "$({ echo x >&2; } |& cat)" = x ]`],
  ["4.0", "'&>>'", `true &>>/dev/null`],
  ["4.0", "';&'", `case a in a) false ;& b) true ;; esac`],
  ["4.0", "';;&'", `case a in a) false ;;& *) true ;; esac`],
  ["4.0", "'coproc'", `coproc true`],
  ["4.0", "'${a,,}'", `a=XY; [ "\${a,,}" = xy ]`],
  ["4.0", "'${a,}'", `a=XY; [ "\${a,}" = xY ]`],
  ["4.0", "'${a^^}'", `a=xy; [ "\${a^^}" = XY ]`],
  ["4.0", "'${a^}'", `a=xy; [ "\${a^}" = Xy ]`],
  ["4.0", "A step in a brace expansion", `[ "$(echo {1..5..2})" = "1 3 5" ]`],
  ["4.0", "Zero-padding in a brace expansion", `[ "$(echo {01..02})" = "01 02" ]`],
  ["4.1", "'read -N'", `read -N 1 a <<<xy`],
  ["4.1", "'complete -D'", `complete -D -W x`],
  ["4.1", "'complete -E'", `complete -E -W x`],
  ["4.1", "'compopt -D'", `complete -D -W x && compopt -D -o nospace`],
  ["4.1", "'compopt -E'", `complete -E -W x && compopt -E -o nospace`],
  ["4.1", "'{fd}>'", `exec {fd}>/dev/null && [ "$fd" -ge 10 ]`],
  ["4.1", "'printf -v' into an array element", `printf -v 'a[1]' x && [ "\${a[1]}" = x ]`],
  ["4.1", "BASH_XTRACEFD", `[ -n "$(exec 5>&1; BASH_XTRACEFD=5; set -x; :)" ]`],
  ["4.2", "'declare -g'", `f() { declare -g a=x; }; f; [ "$a" = x ]`],
  ["4.2", "'cd -e'", `cd -P -e /`],
  ["4.2", "'[[ -v'", `a=; [[ -v a ]]`],
  ["4.2", "'[ -v'", `a=; [ -v a ]`],
  ["4.2", "'test -v'", `test ! -v a`],
  ["4.2", "A negative subscript", `a=(x y); [ "\${a[-1]}" = y ]`],
  ["4.2", "A negative length in a substring", `a=xyz; [ "\${a:0:-1}" = xy ]`],
  ["4.2", "A \\u escape", String.raw`[ $'\u0041' = A ]`],
  ["4.2", "A \\u escape", String.raw`[ "$(printf '\u0041')" = A ]`],
  ["4.2", "A \\u escape", String.raw`[ "$(echo -e '\U00000041')" = A ]`],
  ["4.2", "'printf %(…)T'", `[ "$(printf '%(%Y)T' 1000000)" = 1970 ]`],
  ["4.3", "'printf %(…)T' without an argument", `[ "$(printf '%(%Y)T')" -gt 2000 ]`],
  ["4.3", "'local -n'", `f() { local -n r=a && r=x; }; f; [ "$a" = x ]`],
  ["4.3", "'unset -n'", `unset -n a`],
  ["4.3", "'wait -n'", `sleep 1 & wait -n`],
  ["4.3", "'bind -X'", `bind -X`],
  ["4.3", "'[[ -R'", `[[ ! -R a ]]`],
  ["4.3", "'[[ -v' on an array element", `a=(x y); [[ -v a[1] ]]`],
  ["4.3", "Assigning to a negative subscript", `a=(x y); a[-1]=z; [ "\${a[1]}" = z ]`],
  ["4.3", "Unsetting a negative subscript", `a=(x y); unset 'a[-1]'; [ \${#a[@]} = 1 ]`],
  ["4.3", "'{a[1]}>'", `exec {a[1]}>/dev/null && [ "\${a[1]}" -ge 10 ]`],
  ["4.3", "'complete -o noquote'", `complete -o noquote -W x y`],
  ["4.4", "'complete -o nosort'", `complete -o nosort -W x y`],
  ["4.4", "'mapfile -d'", `mapfile -d , a <<<x,y`],
  ["4.4", "'kill -L'", `kill -L`],
  ["4.4", "'local -'", `f() { local -; set -f; }; f; [[ $- != *f* ]]`],
  ["4.4", "EXECIGNORE", `EXECIGNORE='*'; ! type -P sh`],
  ...[..."QEPA"].map((letter) => transformation("4.4", letter)),
  ["4.4", "'${a@a}'", `declare -i a=1; [ "\${a@a}" = i ]`],
  ["5.0", "'wait -f'", `true & wait -f $!`],
  ["5.0", "'complete -I'", `complete -I -W x`],
  ["5.0", "'compopt -I'", `complete -I -W x && compopt -I -o nospace`],
  ["5.0", "A range or negative offset in 'history -d'", `history -s a; history -s b; history -d 1-2`],
  ["5.1", "'local -I'", `a=x; f() { local -I a && [ "$a" = x ]; }; f`],
  ["5.1", "'wait -p'", `true & wait -p a $!`],
  ["5.1", "'wait -n' with a list of jobs", `sleep 1 & a=$!; (exit 1) & wait -n $a`],
  ["5.1", "'[[ -v' on a positional parameter", `set -- x; [[ -v 1 ]]`],
  ["5.1", "A list of keys and values without [key]=", `declare -A a=(k v) && [ "\${a[k]}" = v ]`],
  ...[..."UuLK"].map((letter) => transformation("5.1", letter)),
  transformation("5.2", "k"),
  ["5.2", "'printf %Q'", `[ "$(printf %.1Q xy)" = x ]`],
  ["5.3", "'${ command; }'", `[ "\${ echo x; }" = x ]`],
  ["5.3", "'${ command; }'", `[ "\${| REPLY=x; }" = x ]`],
  ["5.3", "'compgen -V'", `compgen -V a -W x`],
  ["5.3", "'read -E'", `read -E a <<<x`],
  ["5.3", "'source -p'", `source -p /dev /dev/null`],
  ["5.3", "'trap -P'", `trap : USR1; trap -P USR1`],
  ["5.3", "'complete -o fullquote'", `complete -o fullquote -W x y`],
  ["5.3", "'printf %#q'", `[ "$(printf %#q x)" = "'x'" ]`],
  ["5.3", "A wide-character format in 'printf'", `[ "$(printf %S x)" = x ]`],
  ["5.3", "GLOBSORT", `a=(/*); GLOBSORT=-name; b=(/*); [ "$a" != "$b" ]`],
  ["5.3", "$BASH_TRAPSIG", `f() { a=$BASH_TRAPSIG; }; trap f USR1; kill -USR1 $$; [ -n "$a" ]`],
  ...variables("4.0", "BASHPID"),
  ...variables("4.1", "BASHOPTS"),
  ...variables("5.0", "BASH_ARGV0 EPOCHREALTIME EPOCHSECONDS"),
  ...variables("5.1", "SRANDOM"),
  ...variables("5.3", "BASH_MONOSECONDS"),
  ...shellOptions("4.0", "autocd checkjobs dirspell globstar compat32"),
  ...shellOptions("4.1", "compat40"),
  ...shellOptions("4.2", "lastpipe compat41"),
  ...shellOptions("4.3", "direxpand globasciiranges"),
  ...shellOptions("4.4", "inherit_errexit"),
  ...shellOptions("5.0", "assoc_expand_once localvar_inherit localvar_unset progcomp_alias"),
  ...shellOptions("5.2", "globskipdots noexpand_translation patsub_replacement varredir_close"),
  ...shellOptions("5.3", "array_expand_once bash_source_fullpath"),
  ...systemFlags("4.0", "ulimit", "bT"),
  ...systemFlags("4.3", "cd", "@"),
  ...systemFlags("4.4", "ulimit", "kP"),
  ...systemFlags("5.1", "ulimit", "R"),
];

/** Set only while a key binding or a completion runs at a terminal. */
export const INTERACTIVE_VARIABLES = [
  ...variables("4.0", "COMP_KEY COMP_TYPE READLINE_LINE READLINE_POINT"),
  ...variables("5.1", "READLINE_MARK"),
  ...variables("5.2", "READLINE_ARGUMENT"),
];

type Sample = [string, string, string];

function transformation(since: string, letter: string): Sample {
  return [since, `'\${a@${letter}}'`, `a=x; [ -n "\${a@${letter}}" ]`];
}

function variables(since: string, names: string): Sample[] {
  return names.split(" ").map((name) => [since, `$${name}`, `[ -n "$${name}" ]`]);
}

function shellOptions(since: string, names: string): Sample[] {
  return names.split(" ").map((name) => [since, `The shell option ${name}`, `shopt -s ${name}`]);
}

/** These work only on some systems, but every build's help lists them. */
function systemFlags(since: string, builtin: string, letters: string): Sample[] {
  return [...letters].map((letter) => [
    since,
    `'${builtin} -${letter}'`,
    `f() { ${builtin} -${letter}; }; help -s ${builtin} | grep '\\[-[A-Za-z]*${letter}'`,
  ]);
}
