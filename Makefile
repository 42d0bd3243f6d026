# The top of the build. It only includes the rules in pipelines/, where each job has a file of its own.
# papers/manual/pipelines.md describes every target and variable. `make help` prints the lines below.
#
#   make                   build all eight tools, run tank.ini, and rebuild the paper as build/paper.html
#   make figures           the paper's 19 figures, in build/figures; make fig14 for one
#   make pdf               the paper as build/paper.pdf
#   make manual            the manual as web pages, with its equations, from build/manual/index.html
#   make tools             the programs, in build/bin
#   make run CASE=my.ini   run a case through the five stages
#   make test              every test
#   make validate          errors against known answers, in build/validation.html
#   make soak              400 random cases, which must finish and keep their volume and energy
#   make lint              formatting and static analysis

BUILD ?= build
BIN := $(BUILD)/bin
RUNS ?= $(BUILD)/runs

.PHONY: all clean help
all: tools $(RUNS)/tank.svg $(RUNS)/tank.csv $(BUILD)/paper.html
tank.case := data/cases/tank.ini

# These four come first, because the other files use their variables and functions.
FIRST := $(addprefix pipelines/,common.mk packages.mk build.mk run.mk)
include $(FIRST) $(filter-out $(FIRST),$(sort $(wildcard pipelines/*.mk)))

clean:
	$(RM) -r $(BUILD)

help:
	@sed -n 's/^#   //p' Makefile
