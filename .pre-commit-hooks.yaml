# Both commands tell files apart by content, so a BibTeX .bib or an Objective-C++ .mm is no error.
- id: refer-ls-check
  name: check refer citations and databases
  description: Fails on a missing or ambiguous citation, and on any other error.
  entry: refer-ls check
  language: python
  files: \.(ms|me|mm|mom|tr|roff|ref|refer)$
  require_serial: true
- id: refer-ls-fmt
  name: tidy refer databases
  description: Tidies spacing, in ways that never change what refer writes.
  entry: refer-ls fmt
  language: python
  files: \.(ref|refer|bib)$
  require_serial: true
