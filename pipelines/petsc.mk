# make petsc builds fluidstep-petsc, which nothing else needs. Once it is built, make test, make lint and make install
# include it.
#   PETSC_PACKAGES='petsc mpi-c'  pkg-config's names for PETSc and its MPI
# make bench-solvers measures it against UMFPACK.
#   SOLVER_JOBS='block:12 mumps:12:2'  the arguments of tests/bench/solvers.sh
SOLVER_JOBS ?= $(foreach solver,umfpack mumps block,$(solver):12 $(solver):16) block:20 block:33
PETSC_PACKAGES ?= petsc mpi-c
PETSC_FLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags-only-I $(PETSC_PACKAGES)))
PETSC_TOOL := $(BIN)/fluidstep-petsc
PETSC_OBJECTS := $(PETSC_SOURCES:%.c=$(BUILD)/obj/%.o)

.PHONY: petsc bench-solvers
petsc: tools $(PETSC_TOOL)

$(PETSC_OBJECTS): | $(call packages,petsc)
$(PETSC_OBJECTS): private CPPFLAGS += $(PETSC_FLAGS)
$(PETSC_SOURCES:%=$(BUILD)/lint/%.ok): TIDY_FLAGS = $(PETSC_FLAGS)

$(PETSC_TOOL): private LDLIBS += $(shell pkg-config --libs $(PETSC_PACKAGES))
$(PETSC_TOOL): $(PETSC_OBJECTS) $(LIBRARY)
	$(link_program)

bench-solvers: petsc | $(call packages,test)
	@tests/bench/solvers.sh $(SOLVER_JOBS)

test-programs install: $(BUILT_PETSC_TOOL)
