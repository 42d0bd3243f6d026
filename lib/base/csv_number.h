/* The number in a table's cell, which may have a decimal point or a decimal comma, and separators of
 * thousands. */
#ifndef FLOTSAM_BASE_CSV_NUMBER_H
#define FLOTSAM_BASE_CSV_NUMBER_H

/* A set of decimal marks. */
typedef enum { MARK_NONE = 0, MARK_POINT = 1, MARK_COMMA = 2, MARK_EITHER = 3 } DecimalMarks;

/* A cell such as 1,234 has one value if the decimal mark is a point, and another if it is a comma. */
typedef struct {
    DecimalMarks marks; /* those with which the cell is a number */
    double with_point, with_comma;
} CellNumber;

/* The cell has no blanks round it. "nan" and "inf" count as numbers. */
CellNumber csv_number(const char *cell);

#endif
