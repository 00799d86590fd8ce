import { expect, it } from 'vitest';
import { parseLabelValue, targetFromColumn } from '../../src/text/labels.js';

it.each([
  [1, [1, '+1', '1.0', '1,0', ' POS ', 'Positive']],
  [0, [0, '-0', 'NEU', 'neutral']],
  [-1, [-1, '−1', 'neg']],
  [-99, [-99, '-99.0', 'N/A', 'not_applicable']],
  [undefined, [2, 0.5, '', '1e0', 'constructor', null, true]],
])('reads the spellings of %s', (value, cells) => {
  expect(cells.map(parseLabelValue)).toEqual(cells.map(() => value));
});

it('takes the target from a column name', () => {
  const headers = ['labeldjt', 'Label DJT', 'djt_label', 'Climate', 'label', 'Labels', 'Sentiment'];
  expect(headers.map(targetFromColumn)).toEqual([
    'djt',
    'djt',
    'djt',
    'climate',
    'general',
    'general',
    'general',
  ]);
});
