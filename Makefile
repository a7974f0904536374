# Builds, tests, lints, benchmarks and packages tmecor. docs/architecture.md lists the targets.

GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
PYTHON_SOURCES := python examples interop internal/bench
# The virtual environments for the Python tools, and for the peers, which take minutes to compile.
TOOLS := $(CURDIR)/.cache/tools
TMECOR_VENV ?= $(CURDIR)/.cache/venv
export TMECOR_VENV

.PHONY: build highs demo test test-go test-race test-python lint lint-go lint-python tools interop bench dist test-dist test-slurm clean

build:
	CGO_ENABLED=0 go build -o bin/ ./cmd/...

highs: build
	@bin/tmecor install-highs || echo "Going on with the built-in solver."

demo: highs
	bin/tmecor solve 3L133 --cert bin/3L133.cert
	bin/tmecor-verify 3L133 bin/3L133.cert

test: test-go test-python

test-go: highs
	go test -timeout 40m ./...

test-race: highs
	go test -race -run 'Cores|WorkingAhead' ./internal/solver/...

test-python: build tools
	PATH="$(CURDIR)/bin:$$PATH" "$(TOOLS)/bin/python" -m pytest

lint: lint-go lint-python

lint-go: .cache/bin/golangci-lint
	@unformatted=$$(gofmt -l $$(git ls-files '*.go')); test -z "$$unformatted" || { echo "gofmt: $$unformatted"; exit 1; }
	go vet ./...
	.cache/bin/golangci-lint run
	scripts/check-api

lint-python: tools
	"$(TOOLS)/bin/python" -m ruff check --no-cache $(PYTHON_SOURCES)
	"$(TOOLS)/bin/python" -m mypy --cache-dir .cache/mypy $(PYTHON_SOURCES)

.cache/bin/golangci-lint:
	GOBIN="$(CURDIR)/.cache/bin" go install $(GOLANGCI_LINT)

tools: .cache/tools/requirements.txt

.cache/tools/requirements.txt: python/requirements-dev.txt
	python3 -m venv "$(TOOLS)"
	"$(TOOLS)/bin/python" -m pip install --quiet --disable-pip-version-check -r $<
	cp $< $@

interop: build
	interop/run

bench: build
	bin/tmecor install-highs >&2
	@interop/run --install-only || echo "The Python peers would not install, so their rows will say so." >&2
	@go run ./internal/bench -python $(TMECOR_VENV)/bin/python $(BENCH_FLAGS)

dist: tools
	PYTHON="$(TOOLS)/bin/python" scripts/dist

test-dist: dist
	scripts/test-dist
	scripts/test-import
	scripts/test-pip

test-slurm: build
	scripts/test-slurm

clean:
	rm -rf bin dist .cache
