# The library and the programs. Each tools/NAME.c is a program, and each lib/*/*.c is part of the library.
#   STRICT=yes     warnings are errors
#   SANITIZE=LIST  as for -fsanitize; give it a BUILD of its own
#   PORTABLE=yes   no kernels for AVX2 and AVX-512, as on a processor that is not x86-64

CFLAGS ?= -O3 -g
PORTABLE ?= $(if $(filter x86_64,$(shell uname -m)),no,yes)
WIDTHS := $(if $(filter yes,$(PORTABLE)),,4 8)
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
	-Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla $(if $(filter yes,$(STRICT)),-Werror)
PROJECT_FLAGS := -std=c11 -D_GNU_SOURCE -pthread -fopenmp -fno-math-errno -Ilib \
	-isystem /usr/include/suitesparse $(if $(WIDTHS),-DFLOTSAM_MULTIVERSION)
SANITIZER_FLAGS := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer)
LIBRARIES := -lumfpack -lcholmod -lgsl -lopenblas -linih -lmuparser -ldeflate -lm

COMPILE = $(CC) $(PROJECT_FLAGS) $(WARNINGS) $(SANITIZER_FLAGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) -pthread -fopenmp $(SANITIZER_FLAGS) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed

LIBRARY := $(BUILD)/libflotsam.a
# These are for petsc.mk to build.
PETSC_SOURCES := tools/fluidstep-petsc.c $(wildcard lib/cluster/*.c)
BUILT_PETSC_TOOL := $(wildcard $(BIN)/fluidstep-petsc)
LIBRARY_SOURCES := $(filter-out $(PETSC_SOURCES),$(sort $(wildcard lib/*/*.c)))
OBJECTS := $(LIBRARY_SOURCES:%.c=$(BUILD)/obj/%.o) \
	$(foreach width,$(WIDTHS),$(patsubst %.c,$(BUILD)/obj/%.$(width).o,$(filter %_lanes.c,$(LIBRARY_SOURCES))))
TOOLS := $(patsubst tools/%.c,$(BIN)/%,$(filter-out $(PETSC_SOURCES),$(wildcard tools/*.c)))

.PHONY: tools
tools: $(LIBRARY) $(TOOLS)

$(BUILD)/obj/flags: $(call if_changed,$(BUILD)/obj/flags,$(COMPILE) $(LINK) $(LIBRARIES) $(LDLIBS))
	@$(call record,$@,$(COMPILE) $(LINK) $(LIBRARIES) $(LDLIBS))

define compile_with
@mkdir -p $(@D)
@echo compile $< $1
@$(COMPILE) $1 -MMD -MP -c $< -o $@
endef

$(BUILD)/obj/%.o: %.c $(BUILD)/obj/flags | $(call packages,tools)
	$(call compile_with,)

# See lib/base/lanes.h.
$(BUILD)/obj/%.4.o: %.c $(BUILD)/obj/flags | $(call packages,tools)
	$(call compile_with,-DLANES=4 -mavx2)
$(BUILD)/obj/%.8.o: %.c $(BUILD)/obj/flags | $(call packages,tools)
	$(call compile_with,-DLANES=8 -mavx512f)

# The files that lib/post/embedded.c takes in, which the compiler does not list.
$(BUILD)/obj/lib/post/embedded.o: lib/post/style.gp $(addprefix lib/post/report.,html css js)

$(LIBRARY): $(OBJECTS) $(call if_changed,$(BUILD)/obj/members,$(OBJECTS))
	@$(RM) $@ && $(AR) rcs $@ $(OBJECTS)
	@$(call record,$(BUILD)/obj/members,$(OBJECTS))

# The recipe of any program made of its prerequisites.
define link_program
@mkdir -p $(@D)
@echo "link $@"
@$(LINK) $^ $(LIBRARIES) $(LDLIBS) -o $@
endef

$(TOOLS): $(BIN)/%: $(BUILD)/obj/tools/%.o $(LIBRARY)
	$(link_program)

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)
