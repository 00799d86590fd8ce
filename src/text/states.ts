/** The 50 US states and the District of Columbia, by postal code. */
export const STATE_NAMES: ReadonlyMap<string, string> = new Map([
  ['AL', 'Alabama'],
  ['AK', 'Alaska'],
  ['AZ', 'Arizona'],
  ['AR', 'Arkansas'],
  ['CA', 'California'],
  ['CO', 'Colorado'],
  ['CT', 'Connecticut'],
  ['DE', 'Delaware'],
  ['DC', 'District of Columbia'],
  ['FL', 'Florida'],
  ['GA', 'Georgia'],
  ['HI', 'Hawaii'],
  ['ID', 'Idaho'],
  ['IL', 'Illinois'],
  ['IN', 'Indiana'],
  ['IA', 'Iowa'],
  ['KS', 'Kansas'],
  ['KY', 'Kentucky'],
  ['LA', 'Louisiana'],
  ['ME', 'Maine'],
  ['MD', 'Maryland'],
  ['MA', 'Massachusetts'],
  ['MI', 'Michigan'],
  ['MN', 'Minnesota'],
  ['MS', 'Mississippi'],
  ['MO', 'Missouri'],
  ['MT', 'Montana'],
  ['NE', 'Nebraska'],
  ['NV', 'Nevada'],
  ['NH', 'New Hampshire'],
  ['NJ', 'New Jersey'],
  ['NM', 'New Mexico'],
  ['NY', 'New York'],
  ['NC', 'North Carolina'],
  ['ND', 'North Dakota'],
  ['OH', 'Ohio'],
  ['OK', 'Oklahoma'],
  ['OR', 'Oregon'],
  ['PA', 'Pennsylvania'],
  ['RI', 'Rhode Island'],
  ['SC', 'South Carolina'],
  ['SD', 'South Dakota'],
  ['TN', 'Tennessee'],
  ['TX', 'Texas'],
  ['UT', 'Utah'],
  ['VT', 'Vermont'],
  ['VA', 'Virginia'],
  ['WA', 'Washington'],
  ['WV', 'West Virginia'],
  ['WI', 'Wisconsin'],
  ['WY', 'Wyoming'],
]);

const CODES_BY_NAME = new Map([
  ...[...STATE_NAMES].map(([code, name]): [string, string] => [name.toLowerCase(), code]),
  ['washington dc', 'DC'],
  ['washington d c', 'DC'],
]);

const FLAIR_EMOJI = /:[\w-]+:/g;
const WORD_SEPARATORS = /[^\p{L}\p{N}]+/gu;

/**
 * The postal code of the state that a flair names, or null. The name must be all of its words, as "Ohio State"
 * is a team. A code or a flag alone is not enough: "CA" and ":flag-ca:" also stand for Canada.
 */
export function stateFromFlair(flair: string): string | null {
  const name = flair.replace(FLAIR_EMOJI, ' ').replace(WORD_SEPARATORS, ' ').trim().toLowerCase();
  return CODES_BY_NAME.get(name) ?? null;
}

/** The postal code for a state's code or name, in any letter case, or null. */
export function stateCode(codeOrName: string): string | null {
  const code = codeOrName.trim().toUpperCase();
  return STATE_NAMES.has(code) ? code : stateFromFlair(codeOrName);
}
