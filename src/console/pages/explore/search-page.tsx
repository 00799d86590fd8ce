import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { usePages } from '../../api/queries.js';
import type { SearchResults } from '../../api/replies.js';
import { titleOf } from '../../format.js';
import { threadPath } from '../../paths.js';
import { Badge, Card, Empty, PageHeading, Warnings } from '../../ui/blocks.js';
import { DayFields, SubredditField, toApiRange } from '../../ui/corpus-fields.js';
import { FilterField, type Option, SelectField } from '../../ui/fields.js';
import { Loaded, NoData } from '../../ui/loaded.js';
import { ShowMore } from '../../ui/show-more.js';
import { useFilters } from '../../ui/use-filters.js';
import { Byline } from './byline.js';

const DEFAULTS = { q: '', kind: '', sort: '', subreddit: '', author: '', minScore: '', from: '', to: '' };

const KINDS: Option[] = [
  ['', 'Comments and posts'],
  ['comment', 'Comments'],
  ['post', 'Posts'],
];
const SORTS: Option[] = [
  ['', 'Best match'],
  ['score', 'Highest score'],
  ['date', 'Newest'],
];

export function SearchPage(): ReactNode {
  const [filters, setFilters] = useFilters(DEFAULTS);
  const results = usePages<SearchResults>('/search', { ...filters, ...toApiRange(filters) });
  const nothing = Object.values(filters).some(Boolean) ? (
    <Empty title="Nothing matches" note="Try fewer words, or clear a filter." />
  ) : (
    <NoData title="Nothing to search yet" />
  );
  return (
    <>
      <PageHeading title="Search" note="Comment bodies and post titles, across every subreddit." />
      <Card>
        <search className="stack">
          <div className="fields">
            <FilterField
              wide
              label="Words"
              type="search"
              placeholder={'words, "a phrase", this OR that, -without'}
              value={filters.q}
              onChange={(q) => setFilters({ q })}
            />
            <SelectField
              label="In"
              value={filters.kind}
              options={KINDS}
              onChange={(kind) => setFilters({ kind })}
            />
            <SelectField
              label="Sort"
              value={filters.sort}
              options={SORTS}
              onChange={(sort) => setFilters({ sort })}
            />
          </div>
          <div className="fields">
            <SubredditField value={filters.subreddit} onChange={(subreddit) => setFilters({ subreddit })} />
            <FilterField
              label="Author"
              placeholder="Anyone"
              value={filters.author}
              onChange={(author) => setFilters({ author })}
            />
            <DayFields days={filters} onChange={setFilters} />
            <FilterField
              label="Lowest score"
              type="number"
              placeholder="Any"
              value={filters.minScore}
              onChange={(minScore) => setFilters({ minScore })}
            />
          </div>
        </search>
      </Card>
      <Card>
        <Loaded query={results}>
          {({ items, warnings }) => (
            <>
              <Warnings warnings={warnings} />
              {items.length === 0 && nothing}
              <ol className="divided" aria-label="Results">
                {items.map((item) => (
                  <Result key={`${item.kind} ${item.id}`} item={item} />
                ))}
              </ol>
              <ShowMore query={results} />
            </>
          )}
        </Loaded>
      </Card>
    </>
  );
}

function Result({ item }: { item: SearchResults['items'][number] }): ReactNode {
  const isPost = item.kind === 'post';
  return (
    <li className="result">
      <Link
        className="plain user-text snippet"
        to={threadPath(item.submissionId, isPost ? undefined : item.id)}
      >
        {item.snippet.length === 0 && '[deleted]'}
        {item.snippet.map(({ text, match }, at) => (match ? <mark key={at}>{text}</mark> : text))}
      </Link>
      <Byline {...item}>
        {isPost ? (
          <Badge tone="accent">Post</Badge>
        ) : (
          <Link className="plain thread-link" to={threadPath(item.submissionId)}>
            in <bdi>{titleOf(item.submissionId, item.title)}</bdi>
          </Link>
        )}
      </Byline>
    </li>
  );
}
