# conda env create -f environment.yml, from this folder. Mirrors pyproject.toml.
name: grilse
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - beautifulsoup4>=4.12
  - charset-normalizer>=3.3
  - click>=8.2
  - filelock>=3.16
  - ipykernel>=7
  - ipython>=9
  - jinja2>=3.1
  - jupyter_client>=8.6
  - jupyterlab>=4.4
  - matplotlib>=3.10
  - nbclient>=0.10
  - nbconvert>=7.16
  - nbformat>=5.10
  - numpy>=2
  - openpyxl>=3.1
  - pandas>=3
  - papermill>=2.6
  - psutil>=6
  - pydantic>=2.10
  - python-dateutil>=2.9
  - python-docx>=1.2
  - pyzmq>=26
  - scipy>=1.15
  - seaborn>=0.13
  - statsmodels>=0.14.5
  - tqdm>=4.66
  - pip
  - pip:
      - pypandoc-binary>=1.17
      - python-calamine>=0.5
      - typst>=0.15
      - --editable .
