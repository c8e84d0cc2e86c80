"""Files with a row on each line: plain rows, CSV, TSV and workbooks."""
