load setup

COUNTER='require object
object::class Counter
object::field Counter count Integer 0
object::field Counter label
object::shared Counter made UnsignedInteger 0
Counter::constructor() {
  local made
  object::set "$this" count "${1-0}" || return $?
  object::get -v made Counter made && object::set "$this" made $((made + 1))
}
Counter::destructor() { echo "bye $this"; }
Counter::add() { local count; object::get -v count "$this" count; object::set "$this" count $((count + $1)); }
Counter::twice() { "$this.add" "$1"; "$this.add" "$1"; }
Counter::_secret() { :; }
object::class my::Double Counter
my::Double::add() { Counter::add $((2 * $1)); }
'

@test "objects have their own fields, share a class's, and inherit methods" {
  both "$COUNTER"'this=mine; object::new a Counter 1; object::new b my::Double
    a.add 2; b.twice 5; object::get a count; object::get b count; object::get my::Double made; object::get a made
    object::class_of b; compgen -A function b.; echo "$this"'
  expect 0 "$(lines 3 20 2 2 my::Double b.add b.twice mine)"
}

@test "object::is follows inheritance" {
  both "$COUNTER"'object::new a Counter; object::new b my::Double; IFS=" "
    for words in a "b Counter" "b my::Double" "a my::Double" Counter "c Counter" "a Nope"; do
      object::is $words && echo yes || echo $?
    done'
  expect 0 "$(lines yes yes yes 1 1 1 2)" "object::is: there is no class 'Nope'"
}

@test "setters validate and normalise, by a built-in type, a new type or a class" {
  both "$COUNTER"'__validateTypeEven() { [[ $1 == *[02468] ]] && echo "$1"; }
    object::class Box; object::field Box size Even 2; object::field Box tally Counter; object::field Box open "bool?"
    object::new a my::Double; object::new box Box
    object::set a count +010; object::set a count 1x || echo $?; object::get a count
    object::set box size 3 || echo $?; object::set box open yes; object::get box size; object::get box open
    object::set box tally box || echo $?; object::set box tally a; object::get box tally
    object::field Box bad Integer no || echo $?; object::field Box bad Nope || echo $?; object::get Box size || echo $?'
  expect 0 "$(lines 2 10 2 2 true 2 a 2 2 2)" 'a.count: expected Integer*box.size*class Counter*Box.bad*Nope*not of the class'
}

@test "parts are deleted with their owner, newest first, and nothing is left" {
  both "$COUNTER"'object::class Car
    Car::constructor() { object::new "$this.trip" Counter; object::new "$this.total" Counter; object::new "$this.spare" Counter; }
    Car::destructor() { object::get "$this.trip" count; return 5; }
    object::new warm Car; object::delete warm >/dev/null || :; before=$(compgen -v _OBJECT; compgen -A function)
    object::new car Car; car.trip.add 7; object::delete car.total; object::delete car || echo $?
    [ "$before" = "$(compgen -v _OBJECT; compgen -A function)" ]'
  expect 0 "$(lines 'bye car.total' 7 'bye car.spare' 'bye car.trip' 5)"
}

@test "a failed constructor leaves no object, and names cannot be taken twice" {
  both "$COUNTER"'object::new a Counter no || echo $?; object::is a || declare -F a.add || echo gone
    object::new a Counter; object::new a Counter || echo $?; object::new Counter Counter || echo $?; object::class a || echo $?
    b.add() { :; }; object::new b Counter || echo $?; object::new c.d Counter || echo $?
    object::class Counter my::Double || echo $?; object::class Plain; object::new p Plain 1 || echo $?
    object::class Counter; object::shared Counter made UnsignedInteger 0; object::get a made'
  expect 0 "$(lines 2 gone 2 2 2 2 2 2 2 1)" "a.count*a is taken*b.add is taken*no object 'c'*no constructor*"
}

@test "similar names do not share state" {
  both "$COUNTER"'object::new a Counter 1; object::new a.b Counter 2; object::new a_1b Counter 3; object::new a__b Counter 4
    for name in a a.b a_1b a__b; do object::get "$name" count; done'
  expect 0 "$(lines 1 2 3 4)"
}

@test "values stay data, and names are never evaluated" {
  both "$COUNTER"'IFS=:a; object::new a Counter
    for bad; do
      object::set a label "$bad"; object::get -v value a label; [ "$value" = "$bad" ] || echo changed
      object::class "$bad" || echo $?; object::class Heir "$bad" || echo $?; object::new "$bad" Counter || echo $?
      object::field Counter "$bad" || echo $?; object::field Counter more "$bad" || echo $?; object::delete "$bad" || echo $?
      object::get a "$bad" || echo $?; object::set a count "$bad" || echo $?; object::get -v "$bad" a count || echo $?
    done 2>/dev/null | sort -u' "${AWKWARD[@]}"
  expect 0 2
}

@test "reading and setting an integer takes no subshell, unless it must be normalised" {
  both "$COUNTER"'object::new a Counter; Counter::add() { object::get -v n "$this" count; object::set "$this" count $((n + $1)); }
    set -T; trap "[ \$BASH_SUBSHELL = 0 ] || : >forked" DEBUG; a.add 2; a.add -5; ls; object::get a count
    object::set a count 007; ls'
  expect 0 "$(lines -3 forked)"
}

CART='require object
object::class Cart
object::field Cart items --list
object::field Cart prices --hash
object::shared Cart sold --list
Cart::add() {
  local items prices sold
  object::ref -v items "$this" items; object::ref -v prices "$this" prices; object::ref -v sold "$this" sold
  list::push "$items" "$1"; hash::put "$prices" "$1" "$2"; list::push "$sold" "$this"
}
object::class Trolley Cart
'

@test "each object has its own list and hash, and a shared list is the class's" {
  both "$CART"'object::new a Cart; object::new b Trolley; object::get a items; object::get a prices
    a.add "green tea" 4; a.add rice 2; b.add salt 1; object::shared Cart sold --list
    object::get a items; object::get b prices; hash::get "$(object::ref a prices)" rice; object::get Trolley sold'
  expect 0 "$(lines 'green tea' rice salt 2 a a b)"
}

@test "get and set copy a list or a hash whole" {
  both "$CART"'object::new a Cart; mine=("$@" ""); object::set a items mine; mine=(); object::get -v back a items; printf "%s\n" "${back[@]}" .
    hash::put table "$1" 1; object::set a prices table; hash::put table "$1" 2; object::get -v copy a prices; hash::get copy "$1"
    object::set a items mine; object::get -v back a items; echo "${#back[@]}"' "${AWKWARD[@]}"
  expect 0 "$(lines "${AWKWARD[@]}" '' . 1 0)"
}

@test "a list or hash goes with its object" {
  both "$CART"'object::new a Cart; a.add tea 1; object::delete a; object::new a Cart; object::get a items; object::get a prices'
  expect 0
}

@test "a list or hash field refuses anything else, and stays as it was" {
  both "$CART"'object::field Cart note List; object::new a Cart; a.add tea 1; words=(x y); hash::put table k v; text=plain
    { for bad in "$@" rice; do object::set a items "$bad" || echo $?; object::set a prices "$bad" || echo $?; done
      object::set a items table || echo $?; object::set a prices words || echo $?; object::ref a note || echo $?
      object::set a prices text || echo $?; object::ref Cart items || echo $?
      object::field Cart more --list x || echo $?; object::get -v "$1" a items || echo $?
    } 2>/dev/null | uniq -c | tr -d " "; object::get a items; object::get a prices' "${AWKWARD[@]}"
  expect 0 "$(lines "$((${#AWKWARD[@]} * 2 + 9))2" tea tea)"
}
