title: altq
author: the altq contributors, independently of the paper's authors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, .venv, node_modules, runs, altq, altq_book, ".*", "**.ipynb_checkpoints"]

execute:
  execute_notebooks: force  # a cache would not notice a change to altq
  timeout: 900  # seconds for one cell; -1 for no limit
  stderr_output: error

bibtex_bibfiles: [book/references.bib]

# Set your repository's address to add Binder and Colab buttons to every notebook.
repository:
  url: ""
  branch: main

sphinx:
  recursive_update: true
  extra_extensions: [altq]
  config:
    language: en
    autodoc_member_order: bysource
    autodoc_typehints: none
    bibtex_default_style: plain
    default_role: code
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_favicon: book/_static/favicon.svg
    html_context:
      default_mode: auto
    html_theme_options:
      navbar_persistent: []  # the sidebar already has a search field
      navigation_with_keys: false  # the arrow keys belong to the sliders
    myst_heading_anchors: 2
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_execution_raise_on_error: true
    nb_render_markdown_format: myst
