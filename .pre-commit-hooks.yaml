- id: bashlint
  name: bashlint
  description: Lint bash libraries and scripts, with ShellCheck and bash -n in the same report.
  entry: bashlint check
  language: node
  types: [shell]
  # Other shells' files count as "shell" too. Those with a shebang, bashlint skips by itself.
  exclude: \.(zsh|csh|tcsh|ksh|bats|zshrc|zshenv|zprofile|zlogin|zlogout|cshrc)$
  # One run indexes the project once, and uses every core itself.
  require_serial: true
