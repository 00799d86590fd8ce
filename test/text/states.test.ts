import { expect, it } from 'vitest';
import { STATE_NAMES, stateCode, stateFromFlair } from '../../src/text/states.js';

it('knows 50 states and DC in any letter case', () => {
  expect(STATE_NAMES.size).toBe(51);
  for (const [code, name] of STATE_NAMES) expect(stateFromFlair(name.toUpperCase())).toBe(code);
});

it.each([
  [':flag-tx: Texas', 'TX'],
  [' west  virginia ', 'WV'],
  ['Washington', 'WA'],
  ['Washington, D.C.', 'DC'],
])('reads %j as %s', (flair, code) => {
  expect(stateFromFlair(flair)).toBe(code);
});

it('finds no state in other flairs', () => {
  const flairs = [
    'America',
    'Foreign',
    'Guam',
    'I voted',
    'TX',
    ':flag-ca:',
    'Ohio State',
    'constructor',
    '',
  ];
  expect(flairs.filter(stateFromFlair)).toEqual([]);
});

it('lets an operator name a state by its code or its name', () => {
  expect(['tx', 'Texas', 'GU'].map(stateCode)).toEqual(['TX', 'TX', null]);
});
