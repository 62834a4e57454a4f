export const REPLACEMENT = 0xfffd

/** A character of a table that is held as a string for each row. */
export function cellOf(rows: StaticArray<string>, row: i32, cell: i32): i32 {
  const code = <u32>row < <u32>rows.length ? unchecked(rows[row]).charCodeAt(cell) : -1
  return code < 0 ? REPLACEMENT : code
}
