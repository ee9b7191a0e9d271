# shellcheck shell=bash
# Counts of items, kept in a file with a line `COUNT ITEM` for each.

require hash object || return $?

# Declare the class Shelf.
shelf::declare() {
  object::class Shelf || return $?
  object::field Shelf file FileDirectory .pantry || return $?
  object::field Shelf low UnsignedInteger 0
}

# Open a shelf.
# Argument: file - FileDirectory. Required. Where its counts are kept. It need not exist yet.
# Argument: low - UnsignedInteger. Required. The count at which an item is running out.
Shelf::constructor() {
  object::set "${this:?}" file "$1" || return $?
  object::set "$this" low "$2"
}

# Raise or lower an item's count.
# Argument: item - String. Required. Its name, on one line.
# Argument: change - Integer. Required. How many to add.
# Return Code: 1 - The count would fall below zero, or the file cannot be written.
# Return Code: 2 - The name has a line break.
Shelf::change() {
  local handler=returnMessage file count item counts=()
  [[ $1 != *$'\n'* ]] || throwArgument "$handler" "an item's name must fit on one line" || return $?
  object::get -v file "$this" file || return $?
  Shelf::_read counts || return $?
  hash::get -v count counts "$1" 0 || return $?
  [ $((count + $2)) -ge 0 ] || throwEnvironment "$handler" "only $count $1 left" || return $?
  hash::put counts "$1" $((count + $2)) || return $?

  hash::keys counts | while IFS= read -r item; do
    printf '%s %s\n' "$(hash::get counts "$item")" "$item"
  done >"$file.new" || returnClean $? "$file.new" || return $?
  catchEnvironment "$handler" mv -- "$file.new" "$file" || return $?
}

# Print `COUNT ITEM` for each item, in the order they were first added.
# Argument: most - UnsignedInteger. Optional. Leave out the items that there are more of.
Shelf::list() {
  # shellcheck disable=SC2034 # A hash is used by its name.
  local count item counts=()
  Shelf::_read counts || return $?
  hash::keys counts | while IFS= read -r item; do
    hash::get -v count counts "$item"
    [ "$count" -gt "${1-$count}" ] || printf '%s %s\n' "$count" "$item"
  done
}

# Fills the hash named $1 from the shelf's file.
Shelf::_read() {
  local file line count
  object::get -v file "$this" file || return $?
  [ -e "$file" ] || return 0
  while IFS= read -r line || [ -n "$line" ]; do
    count=$(validate returnMessage UnsignedInteger "a count in $file" "${line%% *}") || return $?
    hash::put "$1" "${line#* }" "$count" || return $?
  done <"$file"
}
