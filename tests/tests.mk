# Unit tests are cmocka programs in tests/unit; all else is pytest, run against $HLPSL.
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*_test.c))
PYTEST ?= $(shell python3 -c 'import pytest' 2>/dev/null && echo python3 || echo /usr/bin/python3) -m pytest
SANITIZERS := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: test unit-test test-sanitized test-threads lint format

$(BUILD)/tests/unit/%: $(BUILD)/obj/tests/unit/%.o $(ARCHIVE)
	@mkdir -p $(@D)
	$(LINK) $^ $(LIBRARIES) -lcmocka -o $@

unit-test: $(UNIT_TESTS)
	@set -e; for test in $^; do $$test; done

test: $(BUILD)/hlpsl unit-test
	HLPSL=$(abspath $(BUILD)/hlpsl) $(PYTEST) -q -rs tests $(PYTEST_FLAGS)

test-sanitized:
	HLPSL_SANITIZED=1 $(MAKE) test BUILD=$(BUILD)/sanitized OPTIMISE='$(SANITIZERS)'

# ThreadSanitizer cannot place its shadow memory under the address randomisation of newer kernels.
test-threads:
	$(MAKE) $(BUILD)/threads/hlpsl BUILD=$(BUILD)/threads OPTIMISE='-O1 -g1 -fsanitize=thread'
	HLPSL=$(abspath $(BUILD)/threads/hlpsl) HLPSL_SANITIZED=1 TSAN_OPTIONS=halt_on_error=1 \
	  setarch -R $(PYTEST) -q tests/test_threads.py

OWN_FILES = $(shell find base hlpsl ifgen checker cli grammars stdlib tests .ci -type f \
  -not -path '*/tree-sitter-*/src/*' -not -path '*/node_modules/*')
C_FILES = $(filter %.c %.h,$(OWN_FILES))
PYTHON_FILES = $(filter %.py,$(OWN_FILES))
PYTHON_SOURCES = $(foreach file,$(PYTHON_FILES),\
  $(if $(filter test_% conftest.py,$(notdir $(file))),,$(file)))

# One stamp a file, so that `make -j lint` runs side by side and repeats only what changed.
$(BUILD)/tidy/%.ok: %.c .clang-tidy $(filter %.h,$(C_FILES)) | $(PARSERS)
	@mkdir -p $(@D)
	clang-tidy --quiet $< -- $(LANGUAGE) 2>/dev/null
	@touch $@

lint: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))
	clang-format --dry-run --Werror $(C_FILES)
	ruff check $(PYTHON_FILES)
	ruff format --check $(PYTHON_FILES)
	mypy --strict --scripts-are-modules $(PYTHON_SOURCES)
	shellcheck .ci/run $(filter %.sh,$(OWN_FILES))

format:
	clang-format -i $(C_FILES)
	ruff format $(PYTHON_FILES)

-include $(wildcard $(BUILD)/obj/tests/*/*.d)
