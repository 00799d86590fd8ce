import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { needsCredential } from '../../api/client.js';
import { useGet } from '../../api/queries.js';
import type { Comment, Page, Post } from '../../api/replies.js';
import { formatCount, shorten, titleOf } from '../../format.js';
import { threadPath } from '../../paths.js';
import { Card } from '../../ui/blocks.js';
import { SubredditField } from '../../ui/corpus-fields.js';
import { FilterField, type Option, SelectField } from '../../ui/fields.js';
import type { Setting } from './setting.js';

/** Any other thread or comment can be answered from its own page. */
const CHOICES = 100;
const OPTION_LENGTH = 80;
const QUOTE_LENGTH = 400;

const DELAYS: Option[] = [
  ['5', '5 minutes later'],
  ['30', '30 minutes later'],
  ['120', '2 hours later'],
  ['720', '12 hours later'],
  ['now', 'Now'],
];

export function SettingCard({ setting }: { setting: Setting }): ReactNode {
  const { filters, setFilters, kind, post, parent } = setting;
  return (
    <Card>
      <div className="fields">
        <SubredditField
          placeholder="Any"
          value={filters.subreddit}
          onChange={(subreddit) => setFilters({ subreddit, thread: '', parent: '' })}
        />
        {kind === 'comment' && <ThreadFields setting={setting} />}
        <FilterField
          label="Author"
          placeholder="Anyone"
          value={filters.author}
          onChange={(author) => setFilters({ author })}
        />
      </div>
      {post && (
        <blockquote className="answered">
          <Link className="plain user-text" to={threadPath(post.id)}>
            <strong>{titleOf(post.id, post.title)}</strong>
          </Link>
          {parent && (
            <p className="user-text">
              <span className="muted">{parent.author ?? '[deleted]'}: </span>
              {shorten(parent.body ?? '[deleted]', QUOTE_LENGTH)}
            </p>
          )}
        </blockquote>
      )}
    </Card>
  );
}

function ThreadFields({ setting }: { setting: Setting }): ReactNode {
  const { filters, setFilters, post, parent } = setting;
  const { subreddit, thread } = filters;
  const posts = useGet<Page<Post>>('/posts', { subreddit, sort: 'comments', limit: CHOICES });
  const comments = useGet<Page<Comment>>(thread ? '/comments' : null, {
    submissionId: thread,
    sort: 'score',
    limit: CHOICES,
  });
  const threadOptions = including(post, posts.data?.items).map(
    ({ id, title, commentCount }): Option => [
      id,
      `${shorten(titleOf(id, title), OPTION_LENGTH)} (${formatCount(commentCount, 'comment')})`,
    ],
  );
  const parentOptions = including(parent, comments.data?.items).map(
    ({ id, body }): Option => [id, shorten(body ?? '[deleted]', OPTION_LENGTH)],
  );
  return (
    <>
      <SelectField
        wide
        label="Thread"
        value={thread}
        options={[['', needsCredential(posts.error) ? 'Threads need an API key' : 'Any'], ...threadOptions]}
        onChange={(chosen) => setFilters({ thread: chosen, parent: '' })}
      />
      {thread && (
        <>
          <SelectField
            wide
            label="Answering"
            value={filters.parent}
            options={[['', 'The post itself'], ...parentOptions]}
            onChange={(chosen) => setFilters({ parent: chosen })}
          />
          <SelectField
            label="When"
            value={filters.after}
            options={DELAYS}
            onChange={(after) => setFilters({ after })}
          />
        </>
      )}
    </>
  );
}

function including<Row extends { id: string }>(chosen: Row | undefined, rows: Row[] = []): Row[] {
  return chosen && rows.every(({ id }) => id !== chosen.id) ? [chosen, ...rows] : rows;
}
