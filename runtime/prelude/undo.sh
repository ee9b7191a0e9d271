# shellcheck shell=bash
# Tells a `--` that belongs to an undo step from one that ends it. Loaded on first use.

# Whether the file $1, which follows a `--`, is an operand of the step before it, and not the next step's program.
# Such a step is not mended: after `rm -rf "${none[@]}" --`, that would delete the next step's arguments.
_undoCutShort() {
  local IFS=' ' _file=$1 _word _before='' _last=''
  shift
  for _word in "$@"; do
    # To chmod, `-x` is a mode and not an option.
    [[ $_word == -?* && ($_last != chmod || ${_word#-[rwx]} == "$_word") ]] || _before=$_last _last=$_word
  done
  case "${_before##*/} ${_last##*/}" in
    *' rm' | *' rmdir' | *' unlink' | *' mv' | *' cp' | *' ln' | *' mkdir' | *' touch' | *' chmod') ;;
    'chmod '* | 'chown '* | 'chgrp '* | 'git add' | 'git checkout' | 'git restore') ;;
    *)
      [[ $_word != -?* || $_file != */* ]] || returnMessage 0 "returnUndo: '$_file' runs as a step of its own, not as part of '$*'"
      return 1
      ;;
  esac
  returnMessage 0 "returnUndo: did not run '$* -- $_file': '--' separates steps, so write the step without it"
}
