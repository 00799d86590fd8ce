import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { withQuery } from '../../api/client.js';
import { usePages } from '../../api/queries.js';
import type { Thread } from '../../api/replies.js';
import { formatCount, titleOf } from '../../format.js';
import { paths, threadPath } from '../../paths.js';
import { Badge, Card, Empty, Notice, PageHeading } from '../../ui/blocks.js';
import { type Option, Segmented } from '../../ui/fields.js';
import { Loaded } from '../../ui/loaded.js';
import { ShowMore } from '../../ui/show-more.js';
import { useFilters } from '../../ui/use-filters.js';
import { Byline } from './byline.js';

type ThreadNode = Thread['items'][number];

/** Deeper replies stop moving right, or a phone would have no room for their text. */
const MAX_INDENTS = 8;

const SORTS: Option[] = [
  ['score', 'Top'],
  ['date', 'Oldest'],
];

export function ThreadPage(): ReactNode {
  const { id = '' } = useParams();
  const [{ comment, sort }, setFilters] = useFilters({ comment: '', sort: 'score' });
  const thread = usePages<Thread>(`/posts/${encodeURIComponent(id)}/thread`, {
    root: comment,
    sort,
    order: sort === 'date' ? 'asc' : 'desc',
  });
  return (
    <Loaded query={thread}>
      {({ post, items }) => (
        <>
          <PageHeading
            title={titleOf(post.id, post.title)}
            actions={
              <Link
                className="button"
                to={withQuery(paths.write, { subreddit: post.subreddit, thread: post.id })}
              >
                Draft a comment
              </Link>
            }
          />
          <Byline {...post}>{post.domain && <span>{post.domain}</span>}</Byline>
          {post.placeholder && <Notice>The post itself was not imported; only its comments were.</Notice>}
          {post.body && (
            <Card>
              <p className="user-text prose">{post.body}</p>
            </Card>
          )}
          <Card
            title={comment ? 'One comment and its replies' : formatCount(post.commentCount, 'comment')}
            note={comment && <BranchLinks root={items[0]} />}
            actions={
              <Segmented
                label="Order"
                value={sort}
                options={SORTS}
                onChange={(to) => setFilters({ sort: to })}
              />
            }
          >
            {items.length === 0 && (
              <Empty title="No comments are stored" note="Import them to read the thread." />
            )}
            <Comments nodes={items} baseDepth={items[0]?.depth ?? 0} />
            <ShowMore query={thread} />
          </Card>
        </>
      )}
    </Loaded>
  );
}

function BranchLinks({ root: { submissionId, parentId, depth } }: { root: ThreadNode }): ReactNode {
  return (
    <span className="row">
      {parentId && depth > 0 && <Link to={threadPath(submissionId, parentId)}>Show its parent</Link>}
      <Link to={threadPath(submissionId)}>Show the whole thread</Link>
    </span>
  );
}

/** A flat list indented by depth, because a page of the thread can begin in the middle of a branch. */
function Comments({ nodes, baseDepth }: { nodes: ThreadNode[]; baseDepth: number }): ReactNode {
  return (
    <ol className="comments" aria-label="Comments">
      {inReadingOrder(nodes).map((node) => {
        const { id, submissionId, subreddit, depth, flair, body } = node;
        return (
          <li
            key={id}
            data-depth={depth}
            style={{ paddingLeft: `calc(${Math.min(depth - baseDepth, MAX_INDENTS)} * var(--indent))` }}
          >
            <div>
              <Byline {...node} subreddit={null}>
                {flair && <Badge>{flair}</Badge>}
                <Link to={withQuery(paths.write, { subreddit, thread: submissionId, parent: id })}>
                  Draft a reply
                </Link>
              </Byline>
              <p className={body === null ? 'muted' : 'user-text prose'}>{body ?? '[deleted]'}</p>
            </div>
          </li>
        );
      })}
    </ol>
  );
}

function inReadingOrder(nodes: ThreadNode[]): ThreadNode[] {
  return nodes.flatMap((node) => [node, ...inReadingOrder(node.replies)]);
}
