# `make fuzz` runs each libFuzzer target of tests/fuzz in turn, under ASan and UBSan. Inputs worth
# keeping collect in $(FUZZ)/corpus, and findings land in $(FUZZ)/findings.
FUZZ_SECONDS ?= 600
FUZZ_TARGETS ?= $(patsubst tests/fuzz/%_fuzzer.c,%,$(wildcard tests/fuzz/*_fuzzer.c))
FUZZ_SEEDS ?= stdlib tests/cases
FUZZ := $(BUILD)/fuzz

.PHONY: fuzz fuzzers

$(BUILD)/%_fuzzer: $(BUILD)/obj/tests/fuzz/%_fuzzer.o $(BUILD)/obj/tests/fuzz/target.o $(ARCHIVE)
	$(LINK) -fsanitize=fuzzer $^ $(filter-out -l:libstdc++.a -static-libgcc,$(LIBRARIES)) -o $@

fuzzers:
	$(MAKE) BUILD=$(FUZZ) CC=clang WARNINGS= OPTIMISE='$(SANITIZERS) -fsanitize=fuzzer-no-link' \
	  $(FUZZ_TARGETS:%=$(FUZZ)/%_fuzzer)

fuzz: fuzzers $(BUILD)/hlpsl
	python3 tests/fuzz/seeds.py $(BUILD)/hlpsl $(FUZZ)/corpus $(FUZZ_SEEDS)
	@mkdir -p $(FUZZ)/findings
	@failed=0; for target in $(FUZZ_TARGETS); do \
	  $(FUZZ)/$${target}_fuzzer -max_total_time=$(FUZZ_SECONDS) -timeout=30 -print_final_stats=1 \
	    -artifact_prefix=$(FUZZ)/findings/$$target- $(FUZZ_FLAGS) $(FUZZ)/corpus/$$target || failed=1; \
	done; exit $$failed
