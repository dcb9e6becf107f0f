# A JDK, Maven and JupyterLab, for conda or Binder: see docs/installation.md.
name: lieavg
channels:
  - conda-forge
dependencies:
  - openjdk=17
  - maven=3.9
  - python=3.12
  - jupyterlab=4
  - jupyterlab_widgets=3
  - nbconvert=7
