# make validate runs each problem in tests/validation at three levels, builds $(BUILD)/validation.html, and fails
# if a tolerance is missed. It also lists each tolerance that is too loose to show a regression. make validate-NAME
# does one problem, and prints its figures. After a change to tolerances.txt, the runs are only judged again.
#   PROBLEMS='cavity slosh'  only these
VALIDATION := $(BUILD)/validation
ALL_PROBLEMS := $(sort $(patsubst tests/validation/%.sh,%,$(wildcard tests/validation/*.sh)))
PROBLEMS ?= $(ALL_PROBLEMS)

HARNESS := tests/numbers.bash $(addprefix tests/validation/harness/,problem.bash exact.gp)
problem_levels = $(foreach level,0 1 2,$(VALIDATION)/$1/$(level).done)
problem_command = FLOTSAM_BIN=$(call quote,$(abspath $(BIN))) $(call quote,$(CURDIR)/tests/validation/$1.sh)
# A problem's runs depend on its script, the cases that the script names, and every .geo file that those might use.
problem_inputs = tests/validation/$1.sh $(wildcard data/cases/*.geo tests/validation/cases/*.geo \
	$(shell grep -Eo '(data|tests)/[[:alnum:]_/.-]+\.ini' tests/validation/$1.sh))

.PHONY: validate $(ALL_PROBLEMS:%=validate-%)
validate: $(BUILD)/validation.html
	@awk '/^MISSED/ { print; missed++ } /^LOOSE/ { print; loose++ } \
		END { print NR - missed " met (" loose + 0 " loosely), " missed + 0 " missed: see $<"; exit missed > 0 }' \
		$(PROBLEMS:%=$(VALIDATION)/%/verdicts.tsv)

$(ALL_PROBLEMS:%=validate-%): validate-%: $(VALIDATION)/%/section.md
	@awk '{ print } /^MISSED/ { missed = 1 } END { exit missed }' $(<D)/verdicts.tsv

$(foreach name,$(ALL_PROBLEMS),$(call problem_levels,$(name))): $(VALIDATION)/%.done: \
		$$(call problem_inputs,$$(*D)) $(HARNESS) $(TOOLS)
	@$(RM) -r $@ $(VALIDATION)/$* && mkdir -p $(VALIDATION)/$*
	@cd $(VALIDATION)/$* && OMP_WAIT_POLICY=passive $(call problem_command,$(*D)) run $(*F); \
		echo "ran $(*D) at level $(*F) in $$SECONDS s"
	@touch $@

$(ALL_PROBLEMS:%=$(VALIDATION)/%/section.md): $(VALIDATION)/%/section.md: $$(call problem_levels,$$*) \
		tests/validation/harness/judge.awk tests/validation/tolerances.txt
	@cd $(@D) && $(call problem_command,$*) report

$(BUILD)/validation.html: $(PROBLEMS:%=$(VALIDATION)/%/section.md) $(wildcard tests/validation/harness/page.*) \
		pipelines/html.sh $(call if_changed,$(VALIDATION)/problems,$(PROBLEMS)) | $(call packages,paper)
	@tests/validation/harness/page.sh $(VALIDATION) $(PROBLEMS) > $@
	@$(call record,$(VALIDATION)/problems,$(PROBLEMS))
