# What every pipeline needs: a strict shell, and ways to quote text and to notice that a command has changed.
ifndef COMMON_INCLUDED
COMMON_INCLUDED := yes

SHELL := bash
.SHELLFLAGS := -eu -o pipefail -c
MAKEFLAGS += --no-builtin-rules
# Whatever the user's locale, numbers must have a decimal point and gnuplot must be able to write UTF-8.
export LC_ALL := C.UTF-8
.SUFFIXES:
.DELETE_ON_ERROR:
.SECONDEXPANSION:
.PHONY: FORCE

# $(call quote,TEXT): the text, quoted as one word for the shell.
quote = '$(subst ','\'',$1)'

# $(call plain_name,TEXT): the text as a safe file name, with a dash in place of spaces and of punctuation that is
# special to Make or to the shell.
plain_name = $(shell printf %s $(call quote,$1) | LC_ALL=C tr -s ' -,/:-@[-^`{-~' -)

# A target that depends on a command's text lists $(call if_changed,FILE,TEXT) among its prerequisites, and
# its recipe ends in $(call record,FILE,TEXT). The target is then remade exactly when TEXT differs from the copy
# in FILE, and `make -q` reports it as up to date otherwise.
same = $(and $(findstring <$1>,<$2>),$(findstring <$2>,<$1>))
if_changed = $(if $(call same,$(strip $(file <$1)),$(strip $2)),,FORCE)
record = mkdir -p $(dir $1) && printf '%s\n' $(call quote,$2) > $1

endif
