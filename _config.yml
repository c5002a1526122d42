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
    # The paper's numbers for what the book has without a number. The rest are found in the pages.
    altq_references:
      Section 1: notebooks/section-1
      Section 1.1: notebooks/section-1
      Section 1.2: notebooks/neighbours
      Section 2: notebooks/section-2
      Section 3: notebooks/section-3
      Section 4: notebooks/section-4
      Section 5: notebooks/section-5
      Section 5.1: notebooks/figure-3
      Section 5.2: notebooks/figure-5
      Section 5.3: notebooks/figure-7
      Section 6: notebooks/section-6
      Table 2: notebooks/reproduction#smaller-exceptions
      (3.2): notebooks/section-3#theorem-3-1
      (3.5): notebooks/section-3#the-average
      (3.6): notebooks/section-3#the-chain
      (3.13): notebooks/section-3#the-chain
      (3.14): notebooks/section-3#the-chain
      (3.24): notebooks/appendix#five-functions
      (3.25): notebooks/appendix#five-functions
    autodoc_member_order: bysource
    autodoc_typehints: none
    bibtex_default_style: plain
    default_role: code
    html_static_path: [book/_static]
    html_css_files: [look/frame.css, look/boxes.css, book.css]
    templates_path: [book/_templates]
    html_favicon: book/_static/favicon.svg
    html_context:
      default_mode: auto
    html_theme_options:
      article_header_start: [toggle-primary-sidebar.html, masthead.html]
      use_fullscreen_button: false
      navbar_persistent: []  # the sidebar already has a search field
      navigation_with_keys: false  # the arrow keys belong to the sliders
    myst_heading_anchors: 3
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_execution_raise_on_error: true
    nb_render_markdown_format: myst
