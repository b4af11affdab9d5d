// Ids that cannot tell posts apart.

/** How Python, R and databases write that there is nothing. */
export const MISSING = /^(?:NA|N\/A|#N\/A|NaN|nan|NaT|None|NULL|null|<NA>|\\N)$/;

/** Excel keeps fifteen digits. Real ids end so now and then, so this counts only where a whole file's do. */
export const ZERO_FILLED = /^\d{15}0{3,}$/;

/** Written as a floating-point number, which has too few digits for it: `1.5E+18`, or `1500000000000000000.0`. */
export function isRoundedId(id: string): boolean {
  return /^(?:\d(?:[.,]\d+e\+?|e\+)\d{1,2}|\d{17,}\.0)$/i.test(id);
}

export function isExactId(id: string, hasRoundedIds = false): boolean {
  return id !== '' && !MISSING.test(id) && !isRoundedId(id) && !(hasRoundedIds && ZERO_FILLED.test(id));
}
