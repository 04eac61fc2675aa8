# Short names for the tasks of tasks.py.
PYTHON ?= python3
VENV ?= .venv

.PHONY: demo test lint

demo test lint:
	@$(PYTHON) tasks.py $@ --venv "$(VENV)"

$(VENV)/installed: pyproject.toml
	@$(PYTHON) tasks.py install --venv "$(VENV)"

$(VENV)/installed-dev: pyproject.toml
	@$(PYTHON) tasks.py install-dev --venv "$(VENV)"
