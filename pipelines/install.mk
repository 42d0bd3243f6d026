# make install and make uninstall, with the GNU variables prefix and DESTDIR; make dist; make deb.
# make installcheck-dist, installcheck-deb and installcheck-clone test each way of installing, in a temporary folder.
prefix ?= $(or $(PREFIX),/usr/local)
DEB_MAINTAINER ?= flotsam <flotsam@example.invalid>

VERSION := $(shell sed -n 's/.*FLOTSAM_VERSION "\(.*\)"/\1/p' lib/base/options.h)
PROGRAMS := $(TOOLS) $(BUILT_PETSC_TOOL)
MAN_PAGES := $(PROGRAMS:$(BIN)/%=$(BUILD)/man/%.1) $(BUILD)/man/flotsam-case.5 $(BUILD)/man/flotsam-stream.5

# The headers that a stage in C needs. They are installed with every header that they include.
STAGE_HEADERS := base/memory.h base/vector.h domain/stage.h fem/rigid.h frame/stream.h mesh/geometry.h mesh/locate.h
PUBLIC_HEADERS = $(sort $(filter lib/%.h,$(shell $(CC) $(PROJECT_FLAGS) -MM $(STAGE_HEADERS:%=lib/%))))

# INSTALLED has a word MODE:SOURCE:PLACE for each file, where PLACE is under the prefix. Both install and uninstall
# read it. $(call place,MODE,FOLDER,FILES) gives the words for files that keep their names.
place = $(foreach source,$3,$1:$(source):$2/$(notdir $(source)))
INSTALLED = $(call place,755,bin,$(PROGRAMS)) \
	$(call place,644,lib,$(LIBRARY)) \
	644:$(BUILD)/flotsam.pc:lib/pkgconfig/flotsam.pc \
	$(foreach header,$(PUBLIC_HEADERS),644:$(header):$(header:lib/%=include/flotsam/%)) \
	$(call place,644,share/man/man1,$(filter %.1,$(MAN_PAGES))) \
	$(call place,644,share/man/man5,$(filter %.5,$(MAN_PAGES))) \
	$(PROGRAMS:$(BIN)/%=644:pipelines/install/completion.bash:share/bash-completion/completions/%) \
	$(call place,644,share/flotsam/examples,$(wildcard data/*/*.ini data/*/*.geo data/*/*.csv)) \
	$(call place,644,share/flotsam/pipelines,$(addprefix pipelines/,common.mk run.mk sweep.mk sweep.gp section.mk section.gp)) \
	$(call place,755,share/flotsam/pipelines,pipelines/inputs.sh pipelines/sweep.sh pipelines/section.sh) \
	$(call place,644,share/flotsam/pipelines/stages,pipelines/stages/flo.py pipelines/stages/crest.c) \
	$(call place,755,share/flotsam/pipelines/stages,pipelines/stages/surfstep.py) \
	$(call place,644,share/doc/flotsam/html,$(MANUAL_PAGES)) \
	$(foreach file,$(wildcard README.md papers/COPYING papers/manual/*.*),644:$(file):share/doc/flotsam/$(file))
DESTINATION = $(call quote,$(DESTDIR)$(patsubst ~/%,$(HOME)/%,$(prefix)))

.PHONY: man install uninstall dist deb
man: $(MAN_PAGES)

$(BUILD)/man/%.1: $(BIN)/%
	@mkdir -p $(@D) && $< --man > $@

# A page's title becomes its NAME section, and its other headings rise by a level.
$(BUILD)/man/flotsam-%.5: papers/manual/%.md pipelines/install/man.lua | $(call packages,paper)
	@mkdir -p $(@D)
	@sed '1s/^# \(.*\)/## NAME\n\nflotsam-$* - \1\n\n## DESCRIPTION/' $< | \
		pandoc --standalone --from gfm --to man --lua-filter pipelines/install/man.lua \
		--shift-heading-level-by -1 -M title=flotsam-$* -M section=5 -M header=flotsam \
		-M footer='flotsam $(VERSION)' -o $@

# pkg-config finds the prefix from where this file lies, so the installed tree can be moved.
$(BUILD)/flotsam.pc: pipelines/install.mk $(BUILD)/obj/flags lib/base/options.h
	@printf '%s\n' 'prefix=$${pcfiledir}/../..' '' 'Name: flotsam' 'Version: $(VERSION)' \
		'Description: Frames, cases and meshes, for writing a stage' 'Cflags: -I$${prefix}/include/flotsam' \
		'Libs: -L$${prefix}/lib -lflotsam -Wl,--as-needed $(LIBRARIES) -fopenmp $(SANITIZER_FLAGS)' > $@

install: tools man manual $(BUILD)/flotsam.pc
	@umask 022; for file in $(INSTALLED); do \
		IFS=: read -r mode source place <<< "$$file"; \
		install -D -m "$$mode" "$$source" $(DESTINATION)/"$$place"; \
	done
	@echo "Installed in" $(DESTINATION)

uninstall:
	@for file in $(INSTALLED); do $(RM) $(DESTINATION)/"$${file##*:}"; done
	@for folder in $(DESTINATION)/{include,share,share/doc}/flotsam; do \
		[[ ! -d $$folder ]] || { find "$$folder" -name __pycache__ -prune -exec $(RM) -r {} +; \
			find "$$folder" -depth -type d -empty -delete; }; \
	done

dist:
	@mkdir -p $(BUILD)
	tar --create --gzip --file $(BUILD)/flotsam-$(VERSION).tar.gz --sort=name --owner=0 --group=0 \
		--exclude=__pycache__ --transform 's,^,flotsam-$(VERSION)/,S' \
		tools lib pipelines papers data tests Makefile README.md .ci .clang-* .gitignore .mypy.ini

deb: tools man manual $(BUILD)/flotsam.pc | $(call packages,deb)
	@$(RM) -r $(BUILD)/deb
	@$(MAKE) --no-print-directory install prefix=/usr DESTDIR=$(BUILD)/deb/debian/flotsam
	@pipelines/install/deb.sh $(BUILD)/deb $(VERSION) $(call quote,$(DEB_MAINTAINER)) \
		'$(PACKAGES.run) make' '$(PACKAGES.build) pkgconf python3 python3-numpy'

.PHONY: installcheck-dist installcheck-deb installcheck-clone
installcheck-dist: dist
	@pipelines/install/check.sh dist $(BUILD)/flotsam-$(VERSION).tar.gz
installcheck-deb: deb
	@pipelines/install/check.sh deb $(BUILD)/flotsam_$(VERSION)_*.deb
installcheck-clone:
	@pipelines/install/check.sh clone $(call quote,file://$(CURDIR))
