import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { DEFAULT_MIN_COMMENTS } from '../../../analytics/report/figures.js';
import { DEFAULT_TARGET } from '../../../text/labels.js';
import { useTargets } from '../../api/queries.js';
import { threadPath } from '../../paths.js';
import { Card, Empty, PageHeading } from '../../ui/blocks.js';
import { DayFields, SubredditField, toApiRange } from '../../ui/corpus-fields.js';
import { CheckField, FilterField, SelectField } from '../../ui/fields.js';
import { Loaded, NoData } from '../../ui/loaded.js';
import { useFilters } from '../../ui/use-filters.js';
import { FigureCards } from './figure-cards.js';
import { useFigures } from './use-figures.js';

const DEFAULTS = {
  target: DEFAULT_TARGET,
  subreddit: '',
  from: '',
  to: '',
  min: String(DEFAULT_MIN_COMMENTS),
  sarcasm: '',
  quotes: '',
};

export function SentimentPage(): ReactNode {
  const [filters, setFilters] = useFilters(DEFAULTS);
  const targets = useTargets().data ?? [];
  const minComments = Math.max(1, Math.round(Number(filters.min)) || DEFAULT_MIN_COMMENTS);
  const { from, to } = toApiRange(filters);
  const subreddit = filters.subreddit.trim();
  const figures = useFigures({
    target: filters.target,
    subreddit: subreddit || null,
    from: from || null,
    to: to || null,
    sarcasm: Boolean(filters.sarcasm),
    quotes: Boolean(filters.quotes),
    minComments,
  });

  function nothingToShow(unscored: number): ReactNode {
    if (unscored > 0)
      return <Empty title="Scoring is under way" note="The figures will show here as it ends." />;
    if (subreddit || from || to)
      return <Empty title="No comment passes these filters" note="Clear one to see more." />;
    return <NoData title="No comments yet" />;
  }

  return (
    <>
      <PageHeading title="Sentiment" note="What people think, by day, state and story." />
      <Card>
        <div className="fields">
          <SelectField
            label="Target"
            value={filters.target}
            options={targets.map(({ target }) => [target, target])}
            onChange={(target) => setFilters({ target })}
          />
          <SubredditField value={filters.subreddit} onChange={(name) => setFilters({ subreddit: name })} />
          <DayFields days={filters} onChange={setFilters} />
          <FilterField
            label="Fewest comments"
            type="number"
            min={1}
            value={filters.min}
            onChange={(min) => setFilters({ min })}
          />
          <CheckField
            label="Count /s"
            checked={Boolean(filters.sarcasm)}
            onChange={(on) => setFilters({ sarcasm: on ? '1' : '' })}
          />
          <CheckField
            label="Count quotes"
            checked={Boolean(filters.quotes)}
            onChange={(on) => setFilters({ quotes: on ? '1' : '' })}
          />
        </div>
      </Card>
      <Loaded query={figures}>
        {(data) =>
          data.overall.comments === 0 ? (
            <Card>{nothingToShow(data.overall.unscored)}</Card>
          ) : (
            <FigureCards figures={data} minComments={minComments} linkStory={linkStory} />
          )
        }
      </Loaded>
    </>
  );
}

function linkStory(id: string, title: string): ReactNode {
  return (
    <Link className="plain" to={threadPath(id)}>
      {title}
    </Link>
  );
}
