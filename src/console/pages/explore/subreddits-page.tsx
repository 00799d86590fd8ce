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

const SORTS: Option[] = [
  ['comments', 'Most comments'],
  ['engagement', 'Most engaging'],
  ['posts', 'Most posts'],
  ['authors', 'Most authors'],
  ['name', 'Name'],
];

const COLUMNS: Column<Subreddit>[] = [
  { header: 'Subreddit', cell: ({ name }) => <Link to={subredditPath(name)}>r/{name}</Link> },
  { header: 'Comments', numeric: true, cell: ({ commentCount }) => formatNumber(commentCount) },
  { header: 'Posts', numeric: true, cell: ({ postCount }) => formatNumber(postCount) },
  {
    header: 'Comments a post',
    numeric: true,
    cell: ({ commentsPerPost }) => formatNumber(commentsPerPost, 1),
  },
  { header: 'Authors', numeric: true, cell: ({ authorCount }) => formatNumber(authorCount) },
  { header: 'Engagement', numeric: true, cell: ({ engagement }) => formatNumber(engagement) },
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
