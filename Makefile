# The README says what each target is for.

GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
PYTHON_LINTERS := ruff==0.17.8 mypy==2.5.0
PYTHON_SOURCES := python interop internal/bench
TMECOR_VENV ?= $(CURDIR)/.cache/venv
export TMECOR_VENV

.PHONY: build demo test lint interop bench dist test-dist clean

build:
	CGO_ENABLED=0 go build -o bin/ ./cmd/...

demo: build
	@bin/tmecor install-highs || echo "Going on with the built-in solver."
	bin/tmecor solve 3L133 --cert bin/3L133.cert
	bin/tmecor-verify 3L133 bin/3L133.cert

test:
	go test ./...

lint: .cache/bin/golangci-lint .cache/linters/bin/mypy
	@unformatted=$$(gofmt -l $$(git ls-files '*.go')); test -z "$$unformatted" || { echo "gofmt: $$unformatted"; exit 1; }
	go vet ./...
	.cache/bin/golangci-lint run
	.cache/linters/bin/ruff check --no-cache $(PYTHON_SOURCES)
	.cache/linters/bin/mypy --strict --cache-dir .cache/mypy $(PYTHON_SOURCES)

.cache/bin/golangci-lint:
	GOBIN=$(CURDIR)/.cache/bin go install $(GOLANGCI_LINT)

.cache/linters/bin/mypy:
	python3 -m venv .cache/linters
	.cache/linters/bin/python -m pip install --quiet --disable-pip-version-check $(PYTHON_LINTERS)

interop: build
	interop/run

bench: build
	bin/tmecor install-highs >&2
	@interop/run --install-only || echo "The Python peers would not install, so their rows will say so." >&2
	@go run ./internal/bench -python $(TMECOR_VENV)/bin/python $(BENCH_FLAGS)

dist:
	scripts/dist

test-dist: dist
	scripts/test-dist

clean:
	rm -rf bin dist .cache
