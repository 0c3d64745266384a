project:
  type: book
  output-dir: report/_book
  pre-render: node scripts/restore-kernel-path.js

book:
  title: New York taxi trips
  # The PDF (`--to typst`) fails without an author.
  author: taxilab
  search: true
  page-navigation: true
  chapters:
    - index.qmd
    - notebooks/01_bronze.ipynb
    - notebooks/02_eda.ipynb
    - notebooks/03_clustering.ipynb
    - notebooks/04_regression.ipynb
    - notebooks/05_explain.ipynb
    - notebooks/06_operations.ipynb
    - notebooks/07_tips.ipynb
    - notebooks/08_scaling.ipynb
    - report/references.qmd

bibliography: report/references.bib
# The notebooks name papers in prose, which reads well in Jupyter too, so the list takes every entry.
nocite: '@*'

filters:
  - at: pre-ast
    path: report/cell-outputs.lua

format:
  html:
    theme: [default, report/theme.scss]
    code-fold: true
    code-overflow: wrap
    number-depth: 1
    # MathJax and KaTeX would come from a CDN.
    html-math-method: mathml
