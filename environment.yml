name: tsedu
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - ipykernel>=6.29
  - ipywidgets>=8.1.2
  - jinja2>=3.1
  - jupyter-server-mathjax>=0.2.6
  - jupyterlab>=4.2
  - lazy-loader>=0.4
  - matplotlib>=3.9
  - nbclient>=0.10
  - nbconvert>=7.16.6
  - nbformat>=5.10
  - nbval>=0.11
  - numpy>=2.0
  - openpyxl>=3.1.2
  - packaging>=24
  - pandas>=2.2.2
  - pillow>=10.3
  - psutil>=5.9
  - pytest>=8.2
  - rich>=13.7
  - scipy>=1.13
  - typer>=0.16
  - xlrd>=2.0.1
  - pip
  - pip:
      - -e .
