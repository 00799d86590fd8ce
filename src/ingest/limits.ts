/** Bounds one line or record. The longest post is 40,000 characters, and a whole API reply a few million. */
export const MAX_RECORD_CHARS = 16_000_000;
/** Bounds JSON nesting. Reddit's API nests five levels a reply, and some scrapers keep chains of hundreds. */
export const MAX_NESTING_LEVELS = 2000;
/** Far above Reddit's 40,000, and below the text whose search vector Postgres would refuse. */
export const MAX_TEXT_CHARS = 100_000;
/** Bounds a name or a flair, which must fit an index entry. */
export const MAX_NAME_CHARS = 600;
/** A workbook is unpacked and parsed whole, in memory. */
export const MAX_WORKBOOK_BYTES = 256 * 2 ** 20;
/** Browsers and proxies sometimes compress a compressed file; an archive that holds itself never ends. */
export const MAX_COMPRESSION_LAYERS = 3;

export const RECORD_TOO_LONG = `it is longer than the limit of ${MAX_RECORD_CHARS.toLocaleString('en')} characters`;
export const NESTED_TOO_DEEP = `it is nested deeper than the limit of ${MAX_NESTING_LEVELS.toLocaleString('en')} levels`;
