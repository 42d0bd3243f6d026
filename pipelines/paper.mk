# make paper and make pdf typeset papers/paper.md, with the figures, their commands and their numbers filled in by
# papers/paper.lua.
PAPER_INPUTS := $(addprefix papers/paper.,md lua css) pipelines/html.sh pipelines/embed_svg.lua \
	$(foreach name,$(DRAWINGS),$(FIGURES)/$(name).svg $(STUDY)/$(name).numbers $(STUDY)/$(name).commands)

# The paper needs many small runs, so these targets use every core unless -j says otherwise.
ifeq ($(MAKELEVEL)$(filter-out all figures paper pdf,$(MAKECMDGOALS)),0)
MAKEFLAGS += --jobs=$(shell nproc)
endif

.PHONY: paper pdf
paper: $(BUILD)/paper.html
pdf: $(BUILD)/paper.pdf

# NAME.commands lists the shell commands that make a figure, for the paper to show. It is built from the same
# variables as the rules themselves, with the pipeline of stages shortened to "$LOOP".
runs_of = $(patsubst $(RUNS)/%.flo,%,$(filter %.flo,$(foreach view,$1,$(call view_inputs,$(view)))))
displayed_command = $(call quote,$(subst $(call quote,$(LOOP)),"$$LOOP",$1))
$(DRAWINGS:%=$(STUDY)/%.commands): $(STUDY)/%.commands: $(FIGURES)/%.svg pipelines/paper.mk
	@printf '%s\n' $(if $(call data_of,$*),$(call quote,LOOP=$(call quote,$(LOOP)))) \
		$(foreach run,$(sort $(call runs_of,$(call data_of,$*))), \
			$(call displayed_command,couple $($(run).case) $(call run_options,$(run)) -o $(RUNS)/$(run).flo)) \
		$(foreach view,$(call data_of,$*),$(call displayed_command,$(call view_command,$(view)) > $(STUDY)/$(view))) \
		'GNUPLOT_LIB=$(SCRIPTS)/parts:$(STUDY) gnuplot $(SCRIPTS)/$*.gp > $<' > $@

# $(call typeset,FOLDER): the command that prints the paper as HTML, with the pictures in FOLDER.
typeset = pipelines/html.sh papers/paper.md --lua-filter papers/paper.lua --css papers/paper.css --toc \
	--toc-depth 1 --fail-if-warnings -M figures=$1 -M study=$(STUDY) -M drawings='$(DRAWINGS)'

$(BUILD)/paper.html: $(PAPER_INPUTS) | $(call packages,paper)
	@echo "pandoc papers/paper.md > $@"
	@$(call typeset,$(FIGURES)) -o $@

# WeasyPrint cannot read gnuplot's SVG, so it gets each picture as plain outlines.
$(DRAWINGS:%=$(STUDY)/print/%.svg): $(STUDY)/print/%.svg: $(FIGURES)/%.svg | $(call packages,pdf)
	@mkdir -p $(@D) && rsvg-convert --format svg $< -o $@

$(BUILD)/paper.pdf: $(PAPER_INPUTS) $(DRAWINGS:%=$(STUDY)/print/%.svg) | $(call packages,paper)
	@echo "pandoc papers/paper.md | weasyprint > $@"
	@$(call typeset,$(STUDY)/print) | weasyprint --quiet --encoding utf-8 - $@
