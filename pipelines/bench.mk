# make bench races the peers and measures the scaling, in $(BUILD)/bench, and fails if an aim is missed. It wants an
# idle machine. make bench-race and make bench-scale do one half.
#   ONLY='slosh cavity'  only these problems or measures
BENCH := $(BUILD)/bench
bench_script = mkdir -p $(BENCH) && cd $(BENCH) && OPENBLAS_NUM_THREADS=1 /usr/bin/python3 \
	$(call quote,$(CURDIR)/tests/bench/$1.py) $(ONLY) | tee $1.md

.PHONY: bench bench-race bench-scale
bench:
	@$(MAKE) --no-print-directory tools
	@$(MAKE) --no-print-directory --keep-going -j1 bench-race bench-scale

bench-race: $(TOOLS) | $(call packages,bench)
	@status=0; ($(call bench_script,race)) || status=$$?; \
		$(if $(ONLY),,(cd $(BENCH) && gnuplot $(call quote,$(CURDIR)/tests/bench/race.gp)) &&) exit $$status

bench-scale: $(TOOLS) | $(call packages,test)
	@$(call bench_script,scale)
