COMMANDS := repair gprep gbuild glocate gextract gstat

GO      ?= go
PREFIX  ?= /usr/local
CORPORA ?=
FUZZTIME ?= 1m

# A tool on the PATH is used as it is. Otherwise Go builds and caches the pinned version.
tool = $(or $(shell command -v $(1)),$(GO) run -ldflags=-s -gcflags=all=-dwarf=false $(2))
GOLANGCI_LINT ?= $(call tool,golangci-lint,github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0)

export CGO_ENABLED ?= 0

.PHONY: all demo test race lint fuzz clean

all:
	$(GO) build -o bin/ $(addprefix ./cmd/,$(COMMANDS))

demo: all
	@PATH="$(CURDIR)/bin:$$PATH" sh docs/examples/demo.sh

test:
	$(GO) test ./...

race:
	CGO_ENABLED=1 $(GO) test -race -run Concurrent ./pkg/index/...

lint:
	$(GO) vet ./...
	$(GOLANGCI_LINT) run

# Runs every Fuzz target, or those that match FUZZ, for FUZZTIME each.
fuzz:
	@GO="$(GO)" sh tests/fuzz.sh "$(FUZZTIME)" "$(FUZZ)"

clean:
	rm -rf bin dist
