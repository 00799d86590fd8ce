import type { ReactNode } from 'react';
import { WEEKDAYS } from '../../../features/time.js';
import type { SubredditProfile } from '../../api/replies.js';
import { type WeekCell, WeekHeatMap } from '../../charts/week-heat-map.js';
import { formatCount } from '../../format.js';
import { Card, Empty } from '../../ui/blocks.js';
import { CsvLink } from '../../ui/csv-link.js';
import type { Option } from '../../ui/fields.js';

/** A thinner hour is left blank, because one lucky row would set the whole colour scale. */
const MIN_ROWS_AN_HOUR = 5;

export const ROW_KINDS: Option[] = [
  ['comment', 'Comments'],
  ['post', 'Posts'],
];

interface ScoreByTimeProps {
  kind: string;
  scoreBy: SubredditProfile['commentScoreBy'];
}

export function ScoreByTime({ kind, scoreBy }: ScoreByTimeProps): ReactNode {
  const hours = scoreBy.hourOfWeek.map(({ value, ...figures }) => ({
    weekday: WEEKDAYS[Math.floor(value / 24)],
    hour: value % 24,
    ...figures,
  }));
  const cells = hours.flatMap(({ weekday, hour, count, typicalScore }): WeekCell[] =>
    typicalScore === null || count < MIN_ROWS_AN_HOUR
      ? []
      : [{ day: weekday, hour, score: typicalScore, note: formatCount(count, kind) }],
  );
  return (
    <Card
      title="Score by hour and weekday"
      note={`A ${kind}'s typical score, in UTC. Hours with fewer than ${MIN_ROWS_AN_HOUR} ${kind}s are blank.`}
      actions={<CsvLink name={`${kind}-score-by-hour`} data={hours} />}
    >
      {cells.length > 0 ? (
        <WeekHeatMap label={`Typical ${kind} score by weekday and hour`} cells={cells} />
      ) : (
        <Empty title={`Too few scored ${kind}s`} note="Import more that have both a time and a score." />
      )}
    </Card>
  );
}
