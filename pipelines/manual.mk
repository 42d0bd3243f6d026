# make manual: each page of papers/manual as a web page in build/manual, with its equations in MathML.
# A page holds its own style and pictures, and needs no script and no network.
MANUAL_SOURCE ?= papers/manual
MANUAL_INPUTS := pipelines/html.sh pipelines/embed_svg.lua pipelines/manual.mk \
	$(addprefix pipelines/manual/,page.lua page.sed page.css page.html) \
	$(wildcard $(MANUAL_SOURCE)/*.gif $(MANUAL_SOURCE)/*.png $(MANUAL_SOURCE)/*.svg)
MANUAL_PAGES := $(patsubst %,$(BUILD)/manual/%.html, \
	$(patsubst README,index,$(basename $(notdir $(wildcard $(MANUAL_SOURCE)/*.md)))))

# Newer versions of pandoc have renamed the option, and warn of the old name.
MATHML = $(if $(findstring --math-method,$(shell pandoc --help)),--math-method=mathml,--mathml)

.PHONY: manual
manual: $(MANUAL_PAGES)

# pandoc only warns of a formula that it cannot convert, so warnings are made errors.
$(MANUAL_PAGES): $(BUILD)/manual/%.html: $(MANUAL_SOURCE)/$$(patsubst index,README,$$*).md $(MANUAL_INPUTS) \
		| $(call packages,manual)
	@mkdir -p $(@D)
	@echo "pandoc $< > $@"
	@pipelines/html.sh $< --from gfm+tex_math_dollars $(MATHML) --fail-if-warnings --resource-path .:$(<D) \
		--lua-filter pipelines/manual/page.lua --template pipelines/manual/page.html \
		--css pipelines/manual/page.css | sed -E -f pipelines/manual/page.sed > $@
