# What every pipeline needs: a strict shell, and ways to quote text and to notice that a command has changed.
ifndef COMMON_INCLUDED
COMMON_INCLUDED := yes

SHELL := bash
.SHELLFLAGS := -eu -o pipefail -c
MAKEFLAGS += --no-builtin-rules
# Decimal points are points, and gnuplot can write its symbols, whatever the user's locale.
export LC_ALL := C.UTF-8
.SUFFIXES:
.DELETE_ON_ERROR:
.SECONDEXPANSION:
.PHONY: FORCE

empty :=
space := $(empty) $(empty)

# $(call quote,TEXT): one word for the shell.
quote = '$(subst ','\'',$1)'

# $(call plain_name,TEXT): the text with a dash for whatever Make or the shell would trip on in a file's name.
plain_name = $(shell printf %s $(call quote,$1) | LC_ALL=C tr -s ' -,/:-@[-^`{-~' -)

# A target that depends on a command's text lists $(call if_changed,FILE,TEXT) among its prerequisites, and
# its recipe ends in $(call record,FILE,TEXT). While the text stays the same, `make -q` is content.
same = $(and $(findstring <$1>,<$2>),$(findstring <$2>,<$1>))
if_changed = $(if $(call same,$(strip $(file <$1)),$(strip $2)),,FORCE)
record = mkdir -p $(dir $1) && printf '%s\n' $(call quote,$2) > $1

endif
