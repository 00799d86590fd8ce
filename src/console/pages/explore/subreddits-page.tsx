import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { usePages } from '../../api/queries.js';
import type { Page, Subreddit } from '../../api/replies.js';
import { formatNumber } from '../../format.js';
import { subredditPath } from '../../paths.js';
import { Card, Empty, PageHeading } from '../../ui/blocks.js';
import { FilterField, type Option, SelectField } from '../../ui/fields.js';
import { Loaded, NoData } from '../../ui/loaded.js';
import { ShowMore } from '../../ui/show-more.js';
import { type Column, Table } from '../../ui/table.js';
import { useFilters } from '../../ui/use-filters.js';

type Figure = 'commentCount' | 'postCount' | 'commentsPerPost' | 'authorCount' | 'engagement';

const SORTS: Option[] = [
  ['comments', 'Most comments'],
  ['engagement', 'Most engaging'],
  ['posts', 'Most posts'],
  ['authors', 'Most authors'],
  ['name', 'Name'],
];

const COLUMNS: Column<Subreddit>[] = [
  { header: 'Subreddit', cell: ({ name }) => <Link to={subredditPath(name)}>r/{name}</Link> },
  figureColumn('Comments', 'commentCount'),
  figureColumn('Posts', 'postCount'),
  { ...figureColumn('Comments a post', 'commentsPerPost'), minor: true },
  { ...figureColumn('Authors', 'authorCount'), minor: true },
  { ...figureColumn('Engagement', 'engagement'), minor: true },
];

export function SubredditsPage(): ReactNode {
  const [filters, setFilters] = useFilters({ prefix: '', sort: 'comments' });
  const subreddits = usePages<Page<Subreddit>>('/subreddits', filters);
  const nothing = filters.prefix ? (
    <Empty title="No name starts that way" note="Try fewer letters." />
  ) : (
    <NoData title="No subreddits yet" />
  );
  return (
    <>
      <PageHeading
        title="Subreddits"
        note="Engagement is the geometric mean of posts, comments a post and authors."
      />
      <Card>
        <div className="fields">
          <FilterField
            wide
            label="Name starts with"
            type="search"
            value={filters.prefix}
            onChange={(prefix) => setFilters({ prefix })}
          />
          <SelectField
            label="Sort"
            value={filters.sort}
            options={SORTS}
            onChange={(sort) => setFilters({ sort })}
          />
        </div>
      </Card>
      <Card>
        <Loaded query={subreddits}>
          {({ items }) =>
            items.length === 0 ? (
              nothing
            ) : (
              <Table label="Subreddits" rows={items} columns={COLUMNS} keyOf={({ name }) => name} />
            )
          }
        </Loaded>
        <ShowMore query={subreddits} />
      </Card>
    </>
  );
}

/** A subreddit known only from an activity table has no figures, which is not the same as zeros. */
function figureColumn(header: string, field: Figure): Column<Subreddit> {
  const digits = field === 'commentsPerPost' ? 1 : 0;
  return {
    header,
    numeric: true,
    cell: (row) => formatNumber(row.postCount > 0 ? row[field] : null, digits),
  };
}
