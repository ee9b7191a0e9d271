load setup

@test "a list can be local, unset, read-only or have gaps" {
  both 'require list
    f() { local a; local -a b; list::push a ""; list::push a x; list::push b y; list::join a ,; list::join b ,; }; f
    echo "${a-none}"; list::sum nothing; list::slice nothing 0; list::map nothing false
    readonly fixed=(1 2 3); list::get fixed -1
    gaps=([0]=a [1]=b [3]=c [5]=d); list::get gaps -1; echo "${!gaps[@]}"; list::pop gaps; echo "${!gaps[@]}"'
  expect 0 "$(lines ,x y none 0 3 d '0 1 3 5' d '0 1 2')"
}

@test "names, positions and numbers are never evaluated" {
  both 'require list; items=(1 2) IFS=" "
    for bad; do
      for call in "list::get items" "list::pop items" "list::slice items" "list::columns items" "list::sort items" list::sum; do
        $call "$bad" 2>/dev/null || echo $?
      done
      list::get -v "$bad" items 0 2>/dev/null || echo $?
      numbers=(1 "$bad")
      for call in list::sum list::min list::max; do $call numbers 2>/dev/null || echo $?; done
      list::sort numbers --numeric 2>/dev/null || echo $?
    done | sort -u; echo "${items[@]}"' "${AWKWARD[@]}"
  expect 0 "$(lines 2 '1 2')"
}

@test "errors name the function, and leave the list as it was" {
  both 'require list hash; a=(start stop); hash::put h k v
    list::pop none || echo $?; list::max none || echo $?; list::get a 2 || echo $?; list::set a || echo $?
    list::lookup a st || echo $?; list::grep a "(" || echo $?; list::pop -v || echo $?; list::push h 1 || echo $?
    PATH=/nowhere list::sort a --reverse || echo $?; echo "${a[@]}"'
  expect 0 "$(lines 1 1 2 2 1 2 2 2 1 'start stop')" \
    'list::pop: none is empty*list::max*no position 2*list::set*start stop*regular expression*other than a list*sort failed'
}

@test "callbacks run in this shell, see the caller's variables, nest, and stop at a failure" {
  both 'require list text; item=mine calls=0 rows=("1 2" "3 4") result=(kept)
    total() { local cells=(); calls=$((calls + 1)); list::read cells < <(text::split "$1" " "); list::map -v cells cells echo; list::sum cells; }
    list::map rows total; echo "$calls"
    show() { echo "$1$item"; }; list::reduce rows show
    fail() { return 7; }; list::map -v result rows fail || echo "$? ${result[*]}"'
  expect 0 "$(lines 3 7 2 minemine '7 kept')"
}

@test "list::read keeps blank lines, spaces, backslashes and an unfinished last line" {
  both 'require list; a=(first); list::read a < <(printf " a\\\\ \n\nlast"); list::join a "|"'
  expect 0 'first| a\ ||last'
}

@test "sums and extremes stay exact for long integers, and do not wrap around" {
  both 'require list; a=(123456789012345678 +01 -010); list::sum a
    a=(1000000000000000000001 1000000000000000000002 1e3); list::max a; list::min a
    a=(); for i in {1..20}; do a+=(900000000000000000); done; list::sum a; a=(0.1 0.2); list::sum a'
  expect 0 "$(lines 123456789012345669 1000000000000000000002 1e3 1.8e+19 0.3)"
}

@test "columns fill downwards, with no trailing space" {
  both 'require list; a=(one two three four five); list::columns a 19; list::columns -v rows a 1; echo "${rows[1]}"; COLUMNS=99 list::columns a'
  expect 0 "$(lines 'one    three  five' 'two    four' two 'one    two    three  four   five')"
}
