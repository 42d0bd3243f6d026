/* A key's value, from its text to its field of the Case. `fields` is the struct of the key's section. */
#ifndef FLOTSAM_CASE_VALUE_H
#define FLOTSAM_CASE_VALUE_H

#include "case/keys.h"

/* Reads the entry into its field, and counts its components. */
bool value_read(const Key *key, const Section *section, Entry *entry, const Parameters *parameters,
                void *fields, Error *error);
/* Frees what the key's field owns. */
void value_clear(const Key *key, void *fields);

#endif
