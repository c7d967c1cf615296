# Each hook gets every staged file, and `--force-exclude` keeps those that a search of the repository would take.
# A pattern of names could not: other tools also use .xml, .net and .rl.
- id: skillset-ls-check
  name: skillset-ls check
  description: Model-check robot programs.
  entry: skillset-ls check --force-exclude
  language: python
  require_serial: true
- id: skillset-ls-fix
  name: skillset-ls fix
  description: Apply verified fixes to robot programs, and report the faults that remain.
  entry: skillset-ls fix --force-exclude
  language: python
  require_serial: true
- id: skillset-ls-format
  name: skillset-ls format
  description: Lay out robot programs in the standard way.
  entry: skillset-ls format --force-exclude
  language: python
  require_serial: true
