load setup

@test "a local hash ends with its function, and an empty assignment clears one" {
  both 'require hash
    f() { local h; hash::put h depth "$1"; [ "$1" = 2 ] || f 2; hash::get h depth; }; f 1; hash::size h
    hash::put h "" ""; hash::keys -v keys h; echo "${#keys[@]}"; h=(); hash::size h; hash::keys -v keys h; echo "${#keys[@]}"'
  expect 0 "$(lines 2 1 0 1 0 0)"
}

@test "keys are the same in every locale" {
  both 'require hash; LC_ALL=C.UTF-8; hash::put h é✓ one; LC_ALL=C; hash::get h é✓; hash::keys h'
  expect 0 "$(lines one é✓)"
}

@test "names are never evaluated" {
  both 'require hash; hash::put h k v
    for bad; do
      hash::put "$bad" k v || echo $?; hash::get -v "$bad" h k || echo $?; hash::keys -v "$bad" h || echo $?
      hash::merge h "$bad" || echo $?; hash::merge "$bad" h || echo $?; hash::copy -v "$bad" h || echo $?
    done 2>/dev/null | sort -u' "${AWKWARD[@]}"
  expect 0 2
}

@test "a variable that is not a hash is refused and kept" {
  both 'require hash; hash::put h k v; flat=("${h[@]}") word=text forged=([1]="hash:a[\$(touch x)]")
    for name in flat word forged; do hash::put "$name" k v || echo $?; done; echo "$word"
    hash::get h nope || echo $?; hash::copy h other || echo $?; hash::put h k || echo $?'
  expect 0 "$(lines 2 2 2 text 1 2 2)" "hash::put: flat holds something other*no key 'nope'*-v COPY*wrong number*"
}
