PYTHON ?= python3
NEWEST ?= python3.15
GRAPH ?= gnp:n=2000,d=10
SOURCES := pyproject.toml CMakeLists.txt \
	$(shell find fast src reference -type f -not -name '*.pyc' -not -name '*.so')
CXX_SOURCES := $(filter %.hpp %.cpp,$(SOURCES)) tests/platforms/digests.cpp
BIN := .venv/bin
CLANG := $(if $(filter default,$(origin CXX)),clang++-16,$(CXX))
ARM64_CXX ?= aarch64-linux-gnu-g++
ARM64_RUN ?= qemu-aarch64
DIGEST_FLAGS := -std=c++20 -O2 -ffp-contract=off -fno-math-errno -Ifast
# What `pip install ".[dev]"` would add to the package, which pip cannot install by itself.
LIST_DEPENDENCIES := import tomllib; \
	project = tomllib.load(open("pyproject.toml", "rb"))["project"]; \
	names = sum(project["optional-dependencies"].values(), project["dependencies"]); \
	print(*(name for name in names if not name.startswith("negweights[")), sep="\n")
# The tests already fill every core, where idle BLAS threads only spin.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto --dist worksteal

# The dependencies are byte-compiled as they are imported, since most of their files never are.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint test-slow test-newest test-lowest test-clang test-arm64 sanitize mutants \
	coverage bench docs wheel clean
.DELETE_ON_ERROR:

demo: .venv-demo/installed
	mkdir -p results
	.venv-demo/bin/negweights sample $(GRAPH) \
		--min -100 --max 100 --seed 1 -o results/demo.gr
	.venv-demo/bin/negweights check results/demo.gr

# The dependencies are installed, and the linters run, while the core compiles.
test:
	$(MAKE) --no-print-directory -j2 .venv/installed lint
	$(PYTEST)

lint: .venv/dependencies
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/clang-format --dry-run --Werror $(CXX_SOURCES)
	$(BIN)/mypy

# hopsy is a polytope sampler for the audit to judge, and too large for every run.
test-slow: .venv/installed
	$(BIN)/pip install -q --no-compile hopsy
	$(PYTEST) -m "slow or hypothesis" --hypothesis-profile thorough

test-newest: .venv-newest/installed
	$(subst $(BIN),.venv-newest/bin,$(PYTEST)) $(TESTS)

# Old dependencies use what their own, newer dependencies have deprecated.
test-lowest: .venv-lowest/installed
	$(subst $(BIN),.venv-lowest/bin,$(PYTEST)) -W ignore::DeprecationWarning $(TESTS)

# With libc++, the standard library of Macs. CXX=... names another Clang.
test-clang: .venv-clang/installed
	.venv-clang/bin/pytest -q -n auto tests/sampling/test_pinned.py tests/differential

# The core's seeded results must be the same here and on an emulated arm64.
test-arm64: build/digests-native.txt build/digests-arm64.txt
	diff $^
	@echo "all $$(wc -l < $<) digests agree"

# Python itself is not instrumented, so the runtimes are preloaded and its leaks ignored.
sanitize: .venv-sanitize/installed
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
		ASAN_OPTIONS=detect_leaks=0 .venv-sanitize/bin/pytest -q -n auto --capture=sys \
		tests/differential tests/counting tests/formats

# These two work on their own copies of the package, in build/.
mutants: .venv/installed
	OPENBLAS_NUM_THREADS=1 PYTHONPATH=tests $(BIN)/python -m mutants --only "$(ONLY)" $(TESTS)

coverage: .venv/dependencies
	OPENBLAS_NUM_THREADS=1 PYTHONPATH=tests $(BIN)/python -m mutants.line_coverage $(TESTS)

# No measurement should include byte-compiling. Some dependencies ship files that do not compile.
bench: .venv/installed
	-$(BIN)/python -m compileall -qq -j0 .venv/lib
	$(BIN)/python -m benchmarks $(if $(PEER),--peer $(PEER)) \
		$(if $(RELEASE),--release $(RELEASE)) $(ONLY)

# The reference is made from the installed package. MkDocs is too large for every run of the tests.
docs: .venv/installed
	$(BIN)/pip install -q --no-compile "mkdocs~=1.6" "mkdocs-material~=9.5"
	$(BIN)/mkdocs build

# The wheel is then installed and run with no compiler on the path.
wheel: .venv/built
	$(BIN)/pip install -q --no-compile auditwheel patchelf
	rm -rf dist/*.whl .venv-wheel
	PATH="$(CURDIR)/$(BIN):$$PATH" auditwheel repair -w dist .venv/wheel/*.whl
	$(PYTHON) -m venv .venv-wheel
	cd .venv-wheel && export PATH="$$PWD/bin" && \
		pip install -q --no-compile --only-binary :all: ../dist/*.whl && \
		negweights sample gnp:n=500,d=8 --seed 1 -o out.gr && negweights check out.gr

clean:
	rm -rf .venv $(addprefix .venv-,demo newest lowest clang sanitize wheel) build dist

.venv-demo/installed: $(SOURCES)
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install -q .
	touch $@

.venv/created:
	$(PYTHON) -m venv $(@D)
	touch $@

.venv/dependencies: pyproject.toml .venv/created
	$(BIN)/python -c '$(LIST_DEPENDENCIES)' > $@.txt
	$(BIN)/pip install -q --no-compile -r $@.txt
	touch $@

# Without MAKEFLAGS, the build chooses its own number of jobs.
.venv/built: $(SOURCES) .venv/created
	rm -rf .venv/wheel
	MAKEFLAGS= $(BIN)/pip wheel -q --no-deps -w .venv/wheel . -C cmake.define.NEGWEIGHTS_WERROR=ON
	touch $@

.venv/installed: .venv/built .venv/dependencies
	$(BIN)/pip install -q --no-deps --force-reinstall .venv/wheel/*.whl
	touch $@

.venv-newest/installed: $(SOURCES)
	$(NEWEST) -m venv $(@D)
	$(@D)/bin/pip install -q --no-compile ".[dev]"
	touch $@

.venv-lowest/dependencies: pyproject.toml
	$(PYTHON) -m venv --clear $(@D)
	$(@D)/bin/python -c '$(LIST_DEPENDENCIES)' | sed 's/>=/==/' > $@.txt
	$(@D)/bin/pip install -q --no-compile --only-binary :all: -r $@.txt
	touch $@

.venv-lowest/installed: .venv/built .venv-lowest/dependencies
	$(@D)/bin/pip install -q --no-deps --force-reinstall .venv/wheel/*.whl
	touch $@

.venv-clang/installed: $(SOURCES)
	$(PYTHON) -m venv $(@D)
	CXX="$(CLANG)" CXXFLAGS=-stdlib=libc++ $(@D)/bin/pip install -q ".[dev]" \
		-C cmake.define.NEGWEIGHTS_WERROR=ON
	touch $@

build/digests-native.txt: $(CXX_SOURCES)
	mkdir -p $(@D)
	$(CXX) $(DIGEST_FLAGS) tests/platforms/digests.cpp -o $(basename $@)
	$(basename $@) > $@

build/digests-arm64.txt: $(CXX_SOURCES)
	mkdir -p $(@D)
	$(ARM64_CXX) $(DIGEST_FLAGS) -static tests/platforms/digests.cpp -o $(basename $@)
	$(ARM64_RUN) $(basename $@) > $@

.venv-sanitize/installed: $(SOURCES)
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install -q ".[dev]" \
		-C cmake.define.NEGWEIGHTS_SANITIZE=ON -C install.strip=false
	touch $@
