# The tree-sitter grammars, and what editors need. Only `grammars` and `grammars-test` use the
# generator, which they install outside the tree: it takes minutes to build, and survives `clean`.
TREE_SITTER_LANGUAGES := hlpsl anb if
TREE_SITTER_VERSION := 0.25.10
TREE_SITTER_ROOT ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/hlpsl/tree-sitter-$(TREE_SITTER_VERSION)
TREE_SITTER := $(TREE_SITTER_ROOT)/bin/tree-sitter
# Debian ships libtree-sitter 0.20, which refuses any later ABI.
GENERATE_PARSER := $(TREE_SITTER) generate --abi 14

CI_PACKAGES += neovim $(if $(shell command -v node),,nodejs)
CI_TARGETS += grammars-test

.PHONY: grammars grammars-test neovim lint-stdlib

$(TREE_SITTER):
	CARGO_PROFILE_DEV_DEBUG=false cargo install tree-sitter-cli --version $(TREE_SITTER_VERSION) \
	  --locked --debug --root $(TREE_SITTER_ROOT)

grammars: $(TREE_SITTER)
	set -e; for language in $(TREE_SITTER_LANGUAGES); do \
	  (cd grammars/tree-sitter-$$language && $(GENERATE_PARSER)); done

grammars-test: $(TREE_SITTER_LANGUAGES:%=grammar-test-%)

# Works on a copy, so that a stale parser is reported and not quietly mended.
grammar-test-%: $(TREE_SITTER)
	@rm -rf $(BUILD)/tree-sitter/$* && mkdir -p $(BUILD)/tree-sitter
	cp -R grammars/tree-sitter-$* $(BUILD)/tree-sitter/$*
	cd $(BUILD)/tree-sitter/$* && $(GENERATE_PARSER)
	@diff -rq grammars/tree-sitter-$*/src $(BUILD)/tree-sitter/$*/src || \
	  { echo 'the committed parser of tree-sitter-$* is stale: run `make grammars`' >&2; exit 1; }
	cd $(BUILD)/tree-sitter/$* && TREE_SITTER_LIBDIR=. $(TREE_SITTER) test

# A folder for Neovim's 'runtimepath'. Sanitizers stay out, as Neovim could not load them.
NEOVIM := $(abspath $(BUILD))/neovim
TREE_SITTER_PARSERS := $(TREE_SITTER_LANGUAGES:%=$(NEOVIM)/parser/%.so)

$(NEOVIM)/parser/%.so: grammars/tree-sitter-%/src/parser.c $(wildcard grammars/*/src/scanner.c)
	@mkdir -p $(@D)
	$(CC) -std=c11 -O1 -fPIC -shared -I$(<D) $(wildcard $(<D)/*.c) -o $@

neovim: $(TREE_SITTER_PARSERS)
	@set -e; for language in $(TREE_SITTER_LANGUAGES); do \
	  mkdir -p $(NEOVIM)/queries/$$language; \
	  cp grammars/tree-sitter-$$language/queries/*.scm $(NEOVIM)/queries/$$language; done

test: neovim

$(BUILD)/tests/unit/tree_sitter_test: $(TREE_SITTER_PARSERS)
$(BUILD)/tests/unit/tree_sitter_test: private LIBRARIES += -ltree-sitter

lint: lint-stdlib

lint-stdlib: $(BUILD)/hlpsl
	$(BUILD)/hlpsl fmt --check $(wildcard $(addprefix stdlib/*.,hlpsl cas AnB anb))
