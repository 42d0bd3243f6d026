# make lint checks each file that has changed since it last passed; make format formats the C sources.
#   LINT='lib/case/%'  only the files that match
# LINT is set by := because Make has a built-in variable of that name, which ?= would keep.
LINT := %

# Versions of these tools disagree, so version 14, which the code was checked with, is used if it is installed.
CLANG_FORMAT ?= $(shell command -v clang-format-14 || echo clang-format)
CLANG_TIDY ?= $(shell command -v clang-tidy-14 || echo clang-tidy)

code_named = $(shell find lib tools tests pipelines papers data -name '$1' 2>/dev/null)
C_FILES = $(filter-out $(if $(BUILT_PETSC_TOOL),,$(PETSC_SOURCES)),$(call code_named,*.[ch]))
SHELL_FILES = $(call code_named,*.sh) $(call code_named,*.bash) $(call code_named,*.bats) tests/run .ci/run
LINT_FILES = $(filter $(LINT),$(C_FILES) $(SHELL_FILES) $(call code_named,*.py))

.PHONY: lint lint-files format
lint: | $(call packages,lint) $(call packages,tools) $(call packages,test)
	@$(MAKE) --no-print-directory --keep-going --output-sync $(if $(filter -j%,$(MAKEFLAGS)),,-j$$(nproc)) \
		lint-files LINT_STAMPS='$(LINT_FILES:%=$(BUILD)/lint/%.ok)'
lint-files: $(LINT_STAMPS)
	$(if $^,,$(error no file matches LINT=$(LINT)))
	@echo "lint: $(words $^) files are clean"

format: | $(call packages,lint)
	@$(CLANG_FORMAT) -i $(filter $(LINT),$(C_FILES))

# A stamp FILE.ok records that FILE passed. A source that needs more compiler flags sets TIDY_FLAGS on its stamp.
$(BUILD)/lint/%.c.ok: %.c .clang-format .clang-tidy
	@mkdir -p $(@D)
	@$(CLANG_FORMAT) --dry-run --Werror $<
	@$(CC) $(PROJECT_FLAGS) $(TIDY_FLAGS) -MM -MP -MT $@ -MF $(@:.ok=.d) $<
	@$(CLANG_TIDY) --quiet $< -- $(PROJECT_FLAGS) $(TIDY_FLAGS) 2>&1 | sed '/ generated\.$$/d'
	@touch $@

$(BUILD)/lint/%.h.ok: %.h .clang-format
	@$(CLANG_FORMAT) --dry-run --Werror $<
	@mkdir -p $(@D) && touch $@

$(BUILD)/lint/%.py.ok: %.py .mypy.ini
	@mypy --no-error-summary --cache-dir $(BUILD)/lint/mypy $<
	@mkdir -p $(@D) && touch $@

$(BUILD)/lint/%.ok: %
	@shellcheck --external-sources $<
	@mkdir -p $(@D) && touch $@

-include $(wildcard $(addprefix $(BUILD)/lint/,*/*.d */*/*.d */*/*/*.d))
