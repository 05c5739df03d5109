# A file that is named counts as a root, and a module alone lacks its context. So the check takes the whole folder.
- id: dlsp-check
  name: dlsp check
  description: Report errors, unsatisfiable concepts and failed expectations in the ontologies
  entry: dlsp check
  args: [.]
  language: python
  pass_filenames: false
  files: '(?i)\.(dl|owl|rdf|xml|owx|ofn|omn|obo|ttl|nt|n3|jsonld|trig)(\.gz)?$|(^|/)dlsp(\.toml|-baseline\.txt)$'

- id: dlsp-fmt
  name: dlsp fmt
  description: Format .dl files
  entry: dlsp fmt
  language: python
  files: '\.dl$'
