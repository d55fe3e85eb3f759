title: linefish
author: the linefish authors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "**/.*", "_build", "linefish", "linefish-book", "tests"]

execute:
  execute_notebooks: force
  timeout: 300
  stderr_output: error

parse:
  myst_enable_extensions: [dollarmath]

html:
  home_page_in_navbar: true

launch_buttons:
  binderhub_url: ""

sphinx:
  recursive_update: true
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
    - linefish.teaching.publishing.sphinx_extension
  config:
    language: en
    nb_execution_raise_on_error: true
    nb_merge_streams: true
    # By default every page with a notebook fetches the widget scripts from the internet.
    nb_ipywidgets_js: {}
    myst_heading_anchors: 3
    autodoc_member_order: bysource
    autodoc_typehints: none
    add_module_names: false
    napoleon_google_docstring: false
    napoleon_use_ivar: true
    napoleon_use_rtype: false
    html_theme_options:
      # With anything here the theme's menu button is dead on a phone.
      navbar_persistent: []
      # The menu has two levels. With more, each page copies every heading of the book for it.
      max_navbar_depth: 2
