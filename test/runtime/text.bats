load setup

@test "each function reads stdin when the text is left out" {
  both 'require text
    printf " a\n b \n" | text::trim; echo " a  b" | text::squeeze; printf ab | text::upper | text::lower
    echo a.b | text::replace . "&" | text::split "&" | text::join ", "
    echo "<é>" | text::html_encode | text::url_encode | text::url_decode | text::html_decode
    printf "a\n\n" | text::join +; text::upper ""'
  expect 0 "$(lines a ' b' 'a b' ab 'a, b' '<é>' a+)"
}

@test "bytes that are not UTF-8 survive" {
  both 'export LANG=C.UTF-8; require text; text::url_decode "%FFa%C3" | text::upper | text::url_encode'
  expect 0 %FFA%C3
}

@test "html_decode decodes once, and keeps what it does not know" {
  both 'require text; text::html_decode "&amp;lt; &apos;&nbsp; &copy; &#0; &#xD800; &#1114112; &#65 & &;"'
  expect 0 "&lt; '"$'\xc2\xa0'" &copy; &#0; &#xD800; &#1114112; &#65 & &;"
}

@test "bad arguments are status 2, with nothing printed" {
  both 'require text
    text::trim a b || echo $?; text::replace a || echo $?; text::replace a "" b || echo $?; text::split a "" || echo $?
    text::url_decode a%00 || echo $?; printf "a\0b" | text::upper || echo $?'
  expect 0 "$(lines 2 2 2 2 2 2)" 'text::trim: takes 1*text::replace: takes 3*empty*empty*%00*NUL byte*'
}
