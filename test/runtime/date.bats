load setup

@test "spellings that the comparison with GNU date does not cover" {
  both 'require date; for text; do date::parse "$text"; done' \
    9.3.2024 'Sat, Mar. 9th, 2024' '1st sept 2024' '2024-03-09 9am' '2024-03-09 12:05 AM' '2024-03-09T01:00+02' \
    'Sat Mar 9 14:30:00 2024 -0500' 0001-01-01 9999-12-31 @-1
  expect 0 "$(lines 2024-03-09 2024-03-09 2024-09-01 2024-03-09T09:00:00 2024-03-09T00:05:00 2024-03-08T23:00:00 \
    2024-03-09T19:30:00 0001-01-01 9999-12-31 1969-12-31T23:59:59)"
}

@test "today and its neighbours come from the clock" {
  mkdir "$BATS_TEST_TMPDIR/bin"
  printf '#!/bin/sh\necho 2024-02-29 23:59:58\n' >"$BATS_TEST_TMPDIR/bin/date"
  chmod +x "$BATS_TEST_TMPDIR/bin/date"
  both 'require date; PATH=../bin:$PATH; for text in now today yesterday tomorrow; do date::parse $text; done'
  expect 0 "$(lines 2024-02-29T23:59:58 2024-02-29 2024-02-28 2024-03-01)"
}

@test "dates that do not exist are refused" {
  both 'require date; for text; do date::parse "$text" 2>/dev/null || echo $?; done | sort -u' \
    '' 2023-02-29 1900-02-29 2024-04-31 2024-13-01 2024-00-10 2024-01-00 0000-12-31 31/1/2024 '9 Ma 2024' '9 Marchy 2024' \
    'Foo, 9 Mar 2024' '2024-03-09 24:00' '2024-03-09 1:60' '2024-03-09 13:00 pm' '2024-03-09 1:00 EST' '2024-03-09 1:00 +2500' \
    'Mar 9 2024 1:00 2025' 10:30 @ @1.5 @9999999999999
  expect 0 2
}

@test "adding months stops at the end of a short one" {
  both 'require date; date::add 2024-01-31 1 month; date::add 2024-02-29 +1 years; date::add 2024-03-31 -013 months
    date::add 2024-03-01 -1 second; date::add 9999-12-31 1 day || echo $?; date::add 0001-01-01 -99999 years || echo $?'
  expect 0 "$(lines 2024-02-29 2025-02-28 2023-02-28 2024-02-29T23:59:59 2 2)" 'date::add: *outside*outside*'
}

@test "clock times and durations" {
  both 'require date; for time in 12am "12:00 PM" 08:09 36:00:01; do date::time_to_seconds "$time"; done
    date::seconds_to_time 129601; date::time_to_seconds 9 || echo $?; date::seconds_to_time -1 || echo $?'
  expect 0 "$(lines 0 43200 29340 129601 36:00:01 2 2)" '*not a time*negative'
}

@test "arguments are never evaluated" {
  both 'require date
    for bad; do
      for name in parse weekday iso_week is_leap_year julian_day from_julian_day easter time_to_seconds seconds_to_time; do
        "date::$name" "$bad" || echo $?
      done
      date::parse "@$bad" || echo $?; date::parse "9 $bad 2024" || echo $?; date::days_between 2024-01-01 "$bad" || echo $?
      date::add 2024-01-01 "$bad" days || echo $?; date::add 2024-01-01 1 "$bad" || echo $?
    done 2>/dev/null | sort -u
    date::format 2024-03-09 "\$(touch x) \\n %d"; date::format 2024-03-09 %Q || echo $?; date::format 2024-03-09 % || echo $?' "${AWKWARD[@]}"
  expect 0 "$(lines 2 '$(touch x) \n 09' 2 2)" "date::format: unknown code '%Q'*"
}

@test "now has the local clock's fields and the true Unix time" {
  both 'require date
    for zone in UTC0 EAST-5:45 WEST11; do
      export TZ=$zone; before=$(date +%s) hour=$(date +%H); got=$(date::format now "%s %H")
      [ "$before" -le "${got% *}" ] && [ "${got% *}" -le "$(date +%s)" ] && [[ "$hour $(date +%H)" == *"${got#* }"* ]] && echo right
    done; echo $(($(date::format today %s) % 86400)); date::format @86400 %s'
  expect 0 "$(lines right right right 0 86400)"
}

@test "%D, %U and %n are not taken for their other case" {
  both 'require date; date::format 2023-01-01 "%D %d%n%U %u"; date::format 2022-01-01 "%U %-U"; date::format 2022-01-01 %N'
  expect 2 "$(lines '01/01/23 01' '01 7' '00 0')" "*unknown code '%N'"
}
