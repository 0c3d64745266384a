project:
  type: book
  output-dir: report/_book
  pre-render: node report/hooks.mjs before
  post-render: node report/hooks.mjs after

book:
  title: New York taxi trips
  author: taxilab
  output-file: report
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
    - notebooks/09_forecast.ipynb
    - notebooks/10_changes.ipynb
    - report/references.qmd
  appendices:
    - notebooks/08_scaling.ipynb

# What the trips are, and what every page must say of them.
metadata-files: [report/summary/_trips.yml]

bibliography: report/references.bib
# The notebooks name papers in prose, which reads well in Jupyter too, so the list takes every entry.
nocite: '@*'
# Typst's own bibliography ignores nocite.
citeproc: true

# Text stays as it was written: `--data` gets no dash, and SQL no curly quotes.
from: markdown-smart
# Widths taken from Markdown's dashes break numbers on paper.
tbl-colwidths: false
execute:
  echo: false

ipynb-filters: [node ../report/hooks.mjs notebook]
filters:
  - at: pre-ast
    path: report/cell-outputs.lua
  - at: pre-ast
    path: report/print.lua
  - at: post-render
    path: report/word-tables.lua

# The settings of `--to typst` and `--to docx` are in index.qmd, since `quarto render` builds all that is listed here.
format:
  html:
    theme: [default, report/theme.scss]
    echo: true
    code-fold: true
    code-overflow: wrap
    number-depth: 1
    # MathJax and KaTeX would come from a CDN.
    html-math-method: mathml
