# The benchmarks, and the comparison with other checkers. Both find those through the variables
# OFMC, CL_ATSE and OFMC_2006. `make bench BENCH=--help` lists the sections and options.
RUN_MODULE := PYTHONPATH=tests PYTHONDONTWRITEBYTECODE=1 python3 -m

.PHONY: bench peers

$(BUILD)/tests/bench/measure: $(BUILD)/obj/tests/bench/measure.o
	@mkdir -p $(@D)
	$(LINK) $^ -o $@

bench: $(BUILD)/hlpsl $(BUILD)/tests/bench/measure
	@$(RUN_MODULE) bench --build $(BUILD) $(BENCH)

peers: $(BUILD)/hlpsl
	@$(RUN_MODULE) peers --hlpsl $(BUILD)/hlpsl $(PEERS)
