import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { withQuery } from '../../api/client.js';
import { useGet } from '../../api/queries.js';
import type { Influencers, Page, Post, SubredditProfile, Suggestions } from '../../api/replies.js';
import { Ranking } from '../../charts/bars.js';
import { formatDay, formatNumber, formatShare, titleOf } from '../../format.js';
import { paths, subredditPath, threadPath } from '../../paths.js';
import { Card, Empty, PageHeading, Stats } from '../../ui/blocks.js';
import { Segmented } from '../../ui/fields.js';
import { Loaded } from '../../ui/loaded.js';
import { Table } from '../../ui/table.js';
import { useFilters } from '../../ui/use-filters.js';
import { AuthorLink } from './byline.js';
import { ROW_KINDS, ScoreByTime } from './score-by-time.js';

const LIST_LENGTH = 10;

export function SubredditPage(): ReactNode {
  const { name = '' } = useParams();
  const profile = useGet<SubredditProfile>(`/subreddits/${encodeURIComponent(name)}`);
  return <Loaded query={profile}>{(data) => <Profile profile={data} />}</Loaded>;
}

function Profile({ profile }: { profile: SubredditProfile }): ReactNode {
  const { name, firstAt, lastAt, commentCount, postCount, engagementRank } = profile;
  const [filters, setFilters] = useFilters({ kind: commentCount > 0 ? 'comment' : 'post' });
  const kind = filters.kind === 'post' ? 'post' : 'comment';
  const scores = profile[`${kind}Scores`];
  const stats = [
    { label: 'Comments', value: formatNumber(commentCount) },
    {
      label: 'Posts',
      value: formatNumber(postCount),
      note: `${formatNumber(profile.commentsPerPost, 1)} comments each`,
    },
    { label: 'Authors', value: formatNumber(profile.authorCount) },
    { label: 'Engagement rank', value: formatNumber(engagementRank) },
    {
      label: `Median ${kind} score`,
      value: formatNumber(scores?.median),
      note: scores
        ? `3rd to 97th percentile: ${formatNumber(scores.p3)} to ${formatNumber(scores.p97)}`
        : undefined,
    },
  ];
  return (
    <>
      <PageHeading
        title={`r/${name}`}
        note={firstAt && `${formatDay(firstAt)} to ${formatDay(lastAt)}`}
        actions={
          <div className="row">
            <Segmented
              label="Scores of"
              value={kind}
              options={ROW_KINDS}
              onChange={(to) => setFilters({ kind: to })}
            />
            <Link className="button" to={withQuery(paths.write, { subreddit: name })}>
              Write here
            </Link>
          </div>
        }
      />
      <Card>
        <Stats stats={stats} />
      </Card>
      <ScoreByTime kind={kind} scoreBy={profile[`${kind}ScoreBy`]} />
      <div className="columns">
        <TopInfluencers name={name} />
        <BusiestThreads name={name} />
      </div>
      <SimilarSubreddits name={name} />
    </>
  );
}

function TopInfluencers({ name }: { name: string }): ReactNode {
  const ranks = useGet<Influencers>(`/subreddits/${encodeURIComponent(name)}/influencers`, {
    limit: LIST_LENGTH,
  });
  return (
    <Card title="Top influencers" note="Each author's share of PageRank in the graph of replies.">
      <Loaded query={ranks}>
        {({ items }) =>
          items.length === 0 ? (
            <Empty title="No replies to rank" note="Import comments that have authors, then train again." />
          ) : (
            <Ranking
              items={items.map(({ author, rank }) => ({
                name: author,
                value: rank,
                label: <AuthorLink author={author} />,
              }))}
              format={(rank) => formatShare(rank, 2)}
            />
          )
        }
      </Loaded>
    </Card>
  );
}

function BusiestThreads({ name }: { name: string }): ReactNode {
  const posts = useGet<Page<Post>>('/posts', { subreddit: name, sort: 'comments', limit: LIST_LENGTH });
  return (
    <Card title="Busiest threads">
      <Loaded query={posts}>
        {({ items }) =>
          items.length === 0 ? (
            <Empty
              title="No threads are stored"
              note="This subreddit is known only from an activity table."
            />
          ) : (
            <Table
              label="Busiest threads"
              rows={items}
              keyOf={({ id }) => id}
              columns={[
                {
                  header: 'Title',
                  cell: ({ id, title }) => (
                    <Link className="plain user-text" to={threadPath(id)}>
                      {titleOf(id, title)}
                    </Link>
                  ),
                },
                { header: 'Comments', numeric: true, cell: ({ commentCount }) => formatNumber(commentCount) },
              ]}
            />
          )
        }
      </Loaded>
    </Card>
  );
}

function SimilarSubreddits({ name }: { name: string }): ReactNode {
  const { data } = useGet<Suggestions>(`/subreddits/${encodeURIComponent(name)}/similar`, {
    limit: LIST_LENGTH,
  });
  if (!data?.items.length) return null;
  return (
    <Card title="Its authors also write in">
      <div className="row">
        {data.items.map(({ subreddit }) => (
          <Link key={subreddit} className="button compact" to={subredditPath(subreddit)}>
            r/{subreddit}
          </Link>
        ))}
      </div>
    </Card>
  );
}
