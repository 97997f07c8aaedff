site_name: matroidal
theme:
  name: readthedocs
  highlightjs: false
exclude_docs: examples/
validation:
  omitted_files: warn
  anchors: warn
markdown_extensions:
  - pymdownx.superfences
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [core, plugins/backends, plugins/io, plugins/problems, plugins/structures]
          options:
            heading_level: 3
            show_root_heading: true
            show_source: false
            members_order: source
            filters: ["!^_", "!^register_"]
            docstring_options: { warn_missing_types: false }
nav:
  - index.md
  - Start:
      - first-plan.md
      - choosing.md
  - Problems:
      - recoverable.md
      - robust.md
      - failures.md
      - build-order.md
      - intersection.md
      - polymatroids.md
      - interaction.md
      - interaction-uses.md
  - Using it:
      - structures.md
      - files.md
      - certificates.md
      - pictures.md
      - sweeps.md
      - benchmarks.md
  - Extending it:
      - plugins.md
      - architecture.md
      - tree-solver.md
      - reference.md
  - Sources:
      - papers.md
      - departures.md
