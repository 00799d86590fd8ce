import type { ReactNode } from 'react';
import { useInfo, usePost } from '../../api/queries.js';
import type { ScorePrediction } from '../../api/replies.js';
import { Card, Empty, PageHeading, Warnings } from '../../ui/blocks.js';
import { type Option, Segmented } from '../../ui/fields.js';
import { Loaded, NoModel } from '../../ui/loaded.js';
import { useDebounced } from '../../ui/use-debounced.js';
import { BestHours } from './best-hours.js';
import { type Draft, useDrafts } from './drafts.js';
import { Forecast } from './forecast.js';
import { type Setting, useSetting } from './setting.js';
import { SettingCard } from './setting-card.js';
import { WordingCard } from './wording-card.js';
import '../../styles/write.css';

const KINDS: Option[] = [
  ['comment', 'Comment'],
  ['post', 'Post'],
];

export function WritePage(): ReactNode {
  const setting = useSetting();
  const chooseKind = (kind: string): void => setting.setFilters({ kind });
  return (
    <>
      <PageHeading
        title="Write"
        note="See how a draft is likely to do before you post it."
        actions={
          <Segmented label="Kind of draft" value={setting.kind} options={KINDS} onChange={chooseKind} />
        }
      />
      <SettingCard setting={setting} />
      <Wordings key={setting.kind} setting={setting} />
    </>
  );
}

function Wordings({ setting: { kind, request } }: { setting: Setting }): ReactNode {
  const drafts = useDrafts(kind);
  const untrained = useInfo().data?.models.every(({ name }) => name !== `${kind}-score`);
  const isWritten = ({ title, body }: Draft): boolean => (kind === 'post' ? title : body).trim() !== '';
  const written = useDebounced(drafts.all).filter(isWritten);
  const items = written.map(({ title, url, body }) => ({
    ...request,
    body,
    title: title || null,
    url: url || null,
  }));
  const scores = usePost<{ results: ScorePrediction[] }>(
    '/predict/score/batch',
    request && items.length > 0 ? { items } : null,
  );
  // The last answer stays on show while the next loads, unless it is for another set of drafts.
  const results = scores.data?.results.length === items.length ? scores.data.results : undefined;
  const ranked = results?.map(({ score }, at) => ({ score, at })).sort((a, b) => b.score - a.score) ?? [];
  const leader = ranked.length > 1 && ranked[0].score > ranked[1].score ? written[ranked[0].at] : undefined;
  const timed = ranked[0]?.at ?? 0;
  const comparing = drafts.all.length > 1;

  function forecastOf(draft: Draft): ReactNode {
    const at = written.findIndex(({ name }) => name === draft.name);
    if (at >= 0) {
      return (
        <Loaded query={{ ...scores, data: results }}>
          {(all) => <Forecast prediction={all[at]} rivals={all} draft={items[at]} />}
        </Loaded>
      );
    }
    if (untrained)
      return <NoModel note={`Import some ${kind}s and train on them, and the forecast will show here.`} />;
    const first = kind === 'post' ? 'Type a title' : 'Start typing';
    return (
      <Empty title={first} note="The likely score, its range and the reasons will follow as you write." />
    );
  }

  return (
    <>
      <div className={comparing ? 'wordings comparing' : 'wordings'}>
        {drafts.all.map((draft) => (
          <WordingCard
            key={draft.name}
            kind={kind}
            draft={draft}
            drafts={drafts}
            isBest={leader?.name === draft.name}
          >
            {forecastOf(draft)}
          </WordingCard>
        ))}
      </div>
      {kind === 'post' && results && (
        <Card title="Best hours to post" note={comparing ? `For wording ${written[timed].name}` : undefined}>
          <BestHours draft={items[timed]} />
        </Card>
      )}
      <Warnings warnings={results?.flatMap(({ warnings }) => warnings) ?? []} />
    </>
  );
}
