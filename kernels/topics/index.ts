/*
 * The product of a sparse symmetric matrix and a vector, which is the hottest loop of learning topics.
 *
 *   a row:  | its later columns: u16 × count |  and apart from them  | their values: f32 × count |
 */

/**
 * Adds to `product` (f64) what one row, and the column that mirrors it, make of `vector` (f32). The sums run in the
 * order of the columns, so they never vary.
 */
export function addRowProduct(
  row: u32,
  columns: usize,
  values: usize,
  count: u32,
  vector: usize,
  product: usize,
): void {
  const own = <f64>load<f32>(vector + (row << 2));
  let sum: f64 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const column = <u32>load<u16>(columns + (at << 1));
    const value = <f64>load<f32>(values + (at << 2));
    const cell = product + (column << 3);
    sum += value * <f64>load<f32>(vector + (column << 2));
    store<f64>(cell, load<f64>(cell) + value * own);
  }
  store<f64>(product + (row << 3), load<f64>(product + (row << 3)) + sum);
}
