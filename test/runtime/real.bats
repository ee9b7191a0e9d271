load setup

@test "results are printed plainly" {
  both 'require real; for formula; do real::calc "$formula"; done; real::calc "x^2" x=-3' \
    '0.1+0.2' '1/3' '2^53' '2^3^2' '-2^2' '2^-1' '-0' '1e21' '1E-7' '010+.5+1.' $'max(1,\n3, 2)' 'floor(-1e15-.5)' 'root(-8, 3)' '2*e-1e+0' 'exp(-999)' '0^0'
  expect 0 "$(lines 0.3 0.333333333333333 9007199254740992 512 -4 0.5 0 1e+21 1e-07 11.5 3 -1000000000000001 -2 4.43656365691809 0 1 9)"
}

@test "a formula with no answer is status 2, and says why" {
  both 'require real; for formula; do real::calc "$formula" 2>&1 || [ $? = 2 ]; done' \
    '' '(1' '1 2' '1.2.3' 'x' 'sqrt(1, 2)' '1/0' 'sqrt(-1)' 'log(0)' '1/exp(1000)'
  expect 0 "$(printf 'real::calc: %s\n' 'the formula ends too soon' 'the formula ends too soon' 'unexpected 2' 'unexpected .3' \
    'unknown name x' 'there is no function sqrt with 2 argument(s)' 'division by zero' 'the result is not a real number' \
    'a logarithm needs a positive number' 'the result is not a finite number')"
}

@test "neither bash nor awk runs an argument" {
  both 'require real
    for bad; do
      real::calc "$bad x" || echo $?; real::calc x "x=$bad" || echo $?; real::calc 1 "$bad" || echo $?
      real::round "$bad" || echo $?; real::round 1 "$bad" || echo $?
      real::compare "$bad" -eq 1 || echo $?; real::compare 1 "$bad" 1 || echo $?
    done 2>/dev/null | sort -u' "${AWKWARD[@]}" 'system("touch x")' '1}END{system("touch x")' '1|"touch x"' $'1\nx' 1e 1e1000
  expect 0 2
}

@test "rounding goes by the digits as written" {
  both 'require real; real::round 1.005 2; real::round -2.5; real::round 99.96 1; real::round -0.004 2; real::round 5e-1; real::round 7 03'
  expect 0 "$(lines 1.01 -3 100.0 0.00 1 7.000)"
}

@test "a missing awk is an environment error" {
  both 'require real; PATH=/nowhere; real::calc 1'
  expect 1 '' '*awk failed'
}
