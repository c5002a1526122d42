# For Binder and conda. List your own packages in requirements.txt.
name: altq
channels: [conda-forge]
dependencies:
  - python=3.12
  - pip
  - pip:
      - -r requirements.txt
