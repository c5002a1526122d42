# Publishes the book. In the repository's settings, set Pages to deploy from GitHub Actions.
name: Pages
on:
  push:
    branches: [main]
  workflow_dispatch:
permissions:
  contents: read
  pages: write
  id-token: write
concurrency:
  group: pages
jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      - run: python -m pip install -r requirements.txt
      - run: altq build
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html
          include-hidden-files: true  # for .nojekyll
      - id: deploy
        uses: actions/deploy-pages@v5
