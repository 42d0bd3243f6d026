# make tools compiles the library and links the programs. Each tools/NAME.c is a program, and each lib/*/*.c is part
# of the library.
#   STRICT=yes     warnings are errors
#   SANITIZE=LIST  as for -fsanitize; give it a BUILD of its own
#   PORTABLE=yes   no kernels for AVX2 and AVX-512, as on a processor that is not x86-64

CFLAGS ?= -O3 -g
PORTABLE ?= $(if $(filter x86_64,$(shell uname -m)),no,yes)
# The SIMD widths, in doubles, for which the kernels are compiled besides the portable width of 2.
WIDTHS := $(if $(filter yes,$(PORTABLE)),,4 8)
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
	-Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla $(if $(filter yes,$(STRICT)),-Werror)
PROJECT_FLAGS := -std=c11 -D_GNU_SOURCE -pthread -fopenmp -fno-math-errno -Ilib \
	-isystem /usr/include/suitesparse $(if $(WIDTHS),-DFLOTSAM_MULTIVERSION)
SANITIZER_FLAGS := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer)
LIBRARIES := -larpack -lumfpack -lcholmod -lgsl -lopenblas -linih -lmuparser -ldeflate -lgeos_c -lm

COMPILE = $(CC) $(PROJECT_FLAGS) $(WARNINGS) $(SANITIZER_FLAGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) -pthread -fopenmp $(SANITIZER_FLAGS) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed

LIBRARY := $(BUILD)/libflotsam.a
# The sources that need PETSc are left out here, and built by petsc.mk.
PETSC_SOURCES := tools/fluidstep-petsc.c $(wildcard lib/cluster/*.c)
BUILT_PETSC_TOOL := $(wildcard $(BIN)/fluidstep-petsc)
LIBRARY_SOURCES := $(filter-out $(PETSC_SOURCES),$(sort $(wildcard lib/*/*.c)))
OBJECTS := $(LIBRARY_SOURCES:%.c=$(BUILD)/obj/%.o) \
	$(foreach width,$(WIDTHS),$(patsubst %.c,$(BUILD)/obj/%.$(width).o,$(filter %_lanes.c,$(LIBRARY_SOURCES))))
TOOLS := $(patsubst tools/%.c,$(BIN)/%,$(filter-out $(PETSC_SOURCES),$(wildcard tools/*.c)))

.PHONY: tools
tools: $(LIBRARY) $(TOOLS)

# Every object depends on this record of the commands, so a change of compiler or flags rebuilds them all.
$(BUILD)/obj/flags: $(call if_changed,$(BUILD)/obj/flags,$(COMPILE) $(LINK) $(LIBRARIES) $(LDLIBS))
	@$(call record,$@,$(COMPILE) $(LINK) $(LIBRARIES) $(LDLIBS))

define compile_with
@mkdir -p $(@D)
@echo compile $< $1
@$(COMPILE) $1 -MMD -MP -c $< -o $@
endef

$(BUILD)/obj/%.o: %.c $(BUILD)/obj/flags | $(call packages,tools)
	$(call compile_with,)

# Each *_lanes.c is compiled again for AVX2 and for AVX-512, as lib/base/lanes.h explains.
$(BUILD)/obj/%.4.o: %.c $(BUILD)/obj/flags | $(call packages,tools)
	$(call compile_with,-DLANES=4 -mavx2)
$(BUILD)/obj/%.8.o: %.c $(BUILD)/obj/flags | $(call packages,tools)
	$(call compile_with,-DLANES=8 -mavx512f)

# A line EMBED(NAME, "FILE") makes the assembler include FILE in the object, and the compiler's -MMD does not list it.
embedded_files = $(shell sed -n 's/^EMBED(.*"\(.*\)");$$/\1/p' $1)
$(foreach source,$(shell grep -l '^EMBED\b' /dev/null $(LIBRARY_SOURCES)), \
	$(eval $(source:%.c=$(BUILD)/obj/%.o): $(call embedded_files,$(source))))

# The list of members is recorded, so that the object of a deleted source leaves the library.
$(LIBRARY): $(OBJECTS) $(call if_changed,$(BUILD)/obj/members,$(OBJECTS))
	@$(RM) $@ && $(AR) rcs $@ $(OBJECTS)
	@$(call record,$(BUILD)/obj/members,$(OBJECTS))

# The recipe that links a program from its prerequisites.
define link_program
@mkdir -p $(@D)
@echo "link $@"
@$(LINK) $^ $(LIBRARIES) $(LDLIBS) -o $@
endef

$(TOOLS): $(BIN)/%: $(BUILD)/obj/tools/%.o $(LIBRARY)
	$(link_program)

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)
