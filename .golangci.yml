version: "2"

linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - misspell # No locale, so that British and American spellings both pass.
    - revive
    - unconvert
  settings:
    errcheck:
      # Nothing useful can be done when a message to the user cannot be printed.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    revive:
      rules:
        - name: exported

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
