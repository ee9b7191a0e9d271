- id: bashlint
  name: bashlint
  description: Lint bash libraries and scripts, with ShellCheck and bash -n in the same report.
  entry: bashlint check
  language: node
  types: [shell]
  exclude: \.(zsh|csh|tcsh|ksh|bats)$
  # One run indexes the project once, and uses every core itself.
  require_serial: true
