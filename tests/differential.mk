# The engines and reductions check each other on random protocols: make soak CASES=100000 SEED=1.
# Case n depends only on SEED + n, so CASES=1 with a reported seed repeats a failure.
CASES ?= 10000
SEED ?= 1
DIFFERENTIAL := $(BUILD)/tests/differential/differential

.PHONY: soak differential-test

$(DIFFERENTIAL): $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/differential/*.c)) $(ARCHIVE)
	@mkdir -p $(@D)
	$(LINK) $^ $(LIBRARIES) -o $@

soak: $(DIFFERENTIAL)
	$< $(CASES) $(SEED) stdlib $(<D)

differential-test: $(DIFFERENTIAL)
	$< 900 1 stdlib $(<D)

test: differential-test
