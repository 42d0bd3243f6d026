# The library and the programs. Each tools/NAME.c is a program, and each lib/*/*.c is part of the library.
#   STRICT=yes     warnings are errors
#   SANITIZE=LIST  as for -fsanitize; give it a BUILD of its own

CFLAGS ?= -O3 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
	-Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla $(if $(filter yes,$(STRICT)),-Werror)
PROJECT_FLAGS := -std=c11 -D_GNU_SOURCE -pthread -fopenmp -fno-math-errno -Ilib \
	-isystem /usr/include/suitesparse
SANITIZER_FLAGS := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer)
LIBRARIES := -lumfpack -lcholmod -lgsl -lopenblas -linih -lmuparser -ldeflate -lm

COMPILE = $(CC) $(PROJECT_FLAGS) $(WARNINGS) $(SANITIZER_FLAGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) -pthread -fopenmp $(SANITIZER_FLAGS) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed

LIBRARY := $(BUILD)/libflotsam.a
# These are for petsc.mk to build.
PETSC_SOURCES := tools/fluidstep-petsc.c $(wildcard lib/cluster/*.c)
BUILT_PETSC_TOOL := $(wildcard $(BIN)/fluidstep-petsc)
LIBRARY_SOURCES := $(filter-out $(PETSC_SOURCES),$(sort $(wildcard lib/*/*.c)))
OBJECTS := $(LIBRARY_SOURCES:%.c=$(BUILD)/obj/%.o)
TOOLS := $(patsubst tools/%.c,$(BIN)/%,$(filter-out $(PETSC_SOURCES),$(wildcard tools/*.c)))

.PHONY: tools
tools: $(LIBRARY) $(TOOLS)

$(BUILD)/obj/flags: $(call if_changed,$(BUILD)/obj/flags,$(COMPILE) $(LINK) $(LIBRARIES) $(LDLIBS))
	@$(call record,$@,$(COMPILE) $(LINK) $(LIBRARIES) $(LDLIBS))

$(BUILD)/obj/%.o: %.c $(BUILD)/obj/flags | $(call packages,tools)
	@mkdir -p $(@D)
	@echo "compile $<"
	@$(COMPILE) -MMD -MP -c $< -o $@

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
