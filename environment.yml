# For conda and Binder. It installs the same pinned packages as `make book`.
name: altq
channels: [conda-forge]
dependencies:
  - python=3.12
  - pip
  - pip:
      - -r requirements.txt
      - -e .
