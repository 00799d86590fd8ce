const ENTITY = /&(amp|lt|gt);/g;
const REMOVED = /^\[(?:deleted|removed| ?removed by reddit ?)\]$/i;
const CHARACTERS: Record<string, string> = { amp: '&', lt: '<', gt: '>' };

/** Text that Postgres accepts: NULs go, and half a surrogate pair becomes U+FFFD. */
export function cleanText(text: string): string {
  return (text.includes('\0') ? text.replaceAll('\0', '') : text).toWellFormed();
}

/** Whether this is what Reddit shows in place of a deleted or removed text. */
export function isRemovedText(text: string): boolean {
  return REMOVED.test(text);
}

/** Undoes Reddit's escaping, once. It escapes only these three; any other entity is the author's own. */
export function decodeEntities(text: string): string {
  return text.includes('&') ? text.replace(ENTITY, (_, name: string) => CHARACTERS[name]) : text;
}

/** The least escaping that `decodeEntities` undoes, so that exported text stays readable. */
export function protectEntities(text: string): string {
  return text.replace(ENTITY, '&amp;$1;');
}
