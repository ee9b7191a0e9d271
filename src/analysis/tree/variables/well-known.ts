import { nameMatcher } from "../../intent/names.js";
import { WELL_KNOWN_PROGRAMS } from "../../intent/programs.js";

/** Whether bash or the system gives a variable its meaning, so that a library cannot choose its name. */
export const isStandardVariable = nameMatcher(
  `_ BASH BASH_* BASHOPTS CDPATH CHILD_MAX COLUMNS COMP_* COMPREPLY DIRSTACK ENV EXECIGNORE FCEDIT FIGNORE FUNCNEST
  GLOBIGNORE GLOBSORT HIST[A-Z]* HOME HOSTFILE HOSTNAME HOSTTYPE IFS IGNOREEOF INPUTRC LINES MACHTYPE MAIL MAILCHECK MAILPATH
  MAPFILE OLDPWD OPTARG OPTERR OPTIND OSTYPE POSIXLY_CORRECT PROMPT_COMMAND PROMPT_DIRTRIM PS[0-4] PWD RANDOM READLINE_* REPLY
  SECONDS SHELL SHELLOPTS SHLVL TIMEFORMAT TMOUT auto_resume histchars

  PATH PKG_CONFIG_PATH MANPATH INFOPATH CLASSPATH GOPATH PYTHONPATH LANG LANGUAGE LC_* TZ TERM TERMINFO COLORTERM TMP TMPDIR TEMP
  USER LOGNAME DISPLAY EDITOR VISUAL PAGER MANPAGER BROWSER LESS LESS[A-Z_]* CLICOLOR CLICOLOR_FORCE FORCE_COLOR NO_COLOR
  LSCOLORS LS_COLORS XDG_* LD_* DYLD_* TEXTDOMAIN TEXTDOMAINDIR DEBIAN_FRONTEND SOURCE_DATE_EPOCH
  *_proxy HTTP_PROXY HTTPS_PROXY FTP_PROXY ALL_PROXY NO_PROXY CC CXX CFLAGS CPPFLAGS CXXFLAGS LDFLAGS MAKEFLAGS
  GOROOT GOBIN GOOS GOARCH GOFLAGS KUBECONFIG PG[A-Z]* PYTHON[A-Z]* PERL5*`.split(/\s+/),
);

const NAMED_BY_TOOLS = /^((precmd|preexec|chpwd)_functions|VIRTUAL_ENV|RUBYLIB|RUBYOPT)$/;

/** Prompt hooks and language environments, which many tools know by these names. */
export function isNamedByTools(name: string): boolean {
  return NAMED_BY_TOOLS.test(name);
}

/** Whether the name is that of a well-known program's setting, as `GIT_DIR` is. */
export function configuresProgram(name: string): boolean {
  const program = /^([A-Z][A-Z\d]+)_/.exec(name)?.[1]?.toLowerCase();
  return program !== undefined && WELL_KNOWN_PROGRAMS.has(program);
}
