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

@test "decimals leave no binary noise, and other numbers lose no digits" {
  both 'require list real; for formula; do real::calc "$formula"; done; owed=(1204.35 -1204.3 -.05); list::sum owed' \
    '5.01 - 5' '0.7 + 0.1 - 0.8' '3 * 19.99 - 59.96' '1.1^2 - 1.21' 'floor(0.7 / 0.1)' '1.5e-20 - 1.4e-20' '1e-20 + 1' '1/3 + 1/3 + 1/3' \
    '9007199254740990 + 1' '9007199254740990 / 2' '1e300 + 0.5'
  expect 0 "$(lines 0.01 0 0.01 0 7 1e-21 1 1 9007199254740991 4503599627370495 1e+300 0)"
}

@test "round, int and pow" {
  both 'require real; for formula; do real::calc "$formula" 2>/dev/null || echo "status $?"; done' \
    'round(2.5)' 'round(-2.5)' 'round(-0.4)' 'round(1.005, 2)' 'round(1250, -2)' 'round(2/3, 3)' 'round(1e300, 300)' 'round(2^53 - 1)' \
    'int(-2.9)' 'int(4.35 * 100)' 'pow(-2, 3)' 'pow(9, 0.5)' 'round(1, 0.5)' 'pow(-1, 0.5)' 'pow(2)'
  expect 0 "$(lines 3 -3 0 1.01 1300 0.667 1e+300 9007199254740991 -2 435 -8 3 'status 2'{,,})"
}
