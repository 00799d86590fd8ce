import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useGet } from '../../api/queries.js';
import type { Page, Subreddit, Suggestions } from '../../api/replies.js';
import { Bar } from '../../charts/bars.js';
import { formatNumber } from '../../format.js';
import { subredditPath } from '../../paths.js';
import { Card, Empty, PageHeading, Warnings } from '../../ui/blocks.js';
import { FilterField } from '../../ui/fields.js';
import { Icon } from '../../ui/icon.js';
import { Loaded } from '../../ui/loaded.js';
import { Table } from '../../ui/table.js';
import { useFilters } from '../../ui/use-filters.js';

const STARTERS = 6;

export function RecommendPage(): ReactNode {
  const [filters, setFilters] = useFilters({ likes: '', author: '' });
  const asked = Object.values(filters).some((value) => value.trim());
  const suggestions = useGet<Suggestions>(asked ? '/recommend/subreddits' : null, filters);
  const largest = useGet<Page<Subreddit>>(asked ? null : '/subreddits', { limit: STARTERS });
  const like = (name: string): void =>
    setFilters({ likes: filters.likes ? `${filters.likes}, ${name}` : name });

  const starters = (
    <div className="row starters">
      {largest.data?.items.map(({ name }) => (
        <button key={name} type="button" className="button compact" onClick={() => like(name)}>
          <Icon name="plus" /> r/{name}
        </button>
      ))}
    </div>
  );
  return (
    <>
      <PageHeading title="Recommend" note="Subreddits that people with the same favourites also write in." />
      <Card>
        <div className="fields">
          <FilterField
            wide
            label="Favourite subreddits"
            placeholder="Several names go between commas"
            value={filters.likes}
            onChange={(likes) => setFilters({ likes })}
          />
          <FilterField
            label="Or those of an author"
            placeholder="User name"
            value={filters.author}
            onChange={(author) => setFilters({ author })}
          />
        </div>
      </Card>
      <Card>
        {asked ? (
          <Loaded query={suggestions}>
            {(data) => <SuggestionTable suggestions={data} onLike={like} />}
          </Loaded>
        ) : (
          <Empty
            title="Name a favourite"
            note="The more you give, the better the list gets."
            actions={starters}
          />
        )}
      </Card>
    </>
  );
}

interface SuggestionTableProps {
  suggestions: Suggestions;
  onLike: (subreddit: string) => void;
}

function SuggestionTable({
  suggestions: { items, unknown, warnings },
  onLike,
}: SuggestionTableProps): ReactNode {
  const unknownWarning = unknown.length > 0 ? [`The model does not know ${unknown.join(', ')}.`] : [];
  return (
    <>
      <Warnings warnings={[...unknownWarning, ...warnings]} />
      {items.length === 0 ? (
        <Empty
          title="Nothing to suggest"
          note="Try other favourites, or import more activity and train again."
        />
      ) : (
        <Table
          label="Recommendations"
          rows={items}
          keyOf={({ subreddit }) => subreddit}
          columns={[
            {
              header: 'Subreddit',
              cell: ({ subreddit }) => <Link to={subredditPath(subreddit)}>r/{subreddit}</Link>,
            },
            { header: 'Match', cell: ({ score }) => <Bar to={score > 0 ? score / items[0].score : 0} /> },
            {
              header: 'Because of',
              minor: true,
              cell: ({ because }) => because && <span className="muted">r/{because}</span>,
            },
            { header: 'Authors', minor: true, numeric: true, cell: ({ authors }) => formatNumber(authors) },
            {
              header: 'Add',
              numeric: true,
              cell: ({ subreddit }) => (
                <button
                  type="button"
                  className="button quiet"
                  aria-label={`Add ${subreddit} to the favourites`}
                  onClick={() => onLike(subreddit)}
                >
                  <Icon name="plus" />
                </button>
              ),
            },
          ]}
        />
      )}
    </>
  );
}
