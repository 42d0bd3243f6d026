/* Converts a key's value from text into its field of the Case, and checks its range. `fields` is the struct
 * of the key's section, such as a BodySection. */
#ifndef FLOTSAM_CASE_VALUE_H
#define FLOTSAM_CASE_VALUE_H

#include "case/keys.h"

/* Reads the entry into its field, and sets entry->components. */
bool value_read(const Key *key, const Section *section, Entry *entry, const Parameters *parameters,
                void *fields, Error *error);
/* Frees what the key's field owns. */
void value_clear(const Key *key, void *fields);

#endif
