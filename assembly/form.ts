/** How a table's sections are checked, and how a repeat is told from news. */
export const enum Form {
  Unwanted,
  /** No CRC; every section is read. */
  Bare,
  /** A CRC; every section is read. */
  Checked,
  /** A long header, and one table on its PID whatever its extension, so going back to a former one is news. */
  Single,
  /** A long header; a sub-table for each extension. */
  Versioned,
  /** Likewise, and for each value of the two bytes after the header. */
  VersionedByTwoBytes,
  /** Likewise, and for each value of the four bytes after the header. */
  VersionedByFourBytes,
}
