import { type ReactNode, useEffect, useRef } from 'react';
import { Badge } from '../../ui/blocks.js';
import { TextField } from '../../ui/fields.js';
import { Icon } from '../../ui/icon.js';
import type { Draft, Drafts } from './drafts.js';

interface WordingCardProps {
  kind: 'comment' | 'post';
  draft: Draft;
  drafts: Drafts;
  isBest: boolean;
  /** The draft's forecast. */
  children: ReactNode;
}

export function WordingCard({ kind, draft, drafts, isBest, children }: WordingCardProps): ReactNode {
  const card = useRef<HTMLElement>(null);
  const takesFocus = drafts.added === draft.name;
  useEffect(() => {
    if (takesFocus) card.current?.querySelector<HTMLElement>('input, textarea')?.focus();
  }, [takesFocus]);

  const comparing = drafts.all.length > 1;
  const edit = (changes: Partial<Draft>): void => drafts.edit({ ...draft, ...changes });
  return (
    <section ref={card} className="card wording" aria-label={`Wording ${draft.name}`}>
      <div className="stack editor">
        <div className="row spread">
          <div className="row">
            <h2>{comparing ? `Wording ${draft.name}` : `Your ${kind}`}</h2>
            {isBest && <Badge tone="accent">Likely best</Badge>}
          </div>
          <div className="row">
            {drafts.add && draft === drafts.all.at(-1) && (
              <button type="button" className="button compact" onClick={drafts.add}>
                <Icon name="plus" /> Compare a wording
              </button>
            )}
            {comparing && (
              <button
                type="button"
                className="button quiet"
                aria-label={`Remove wording ${draft.name}`}
                onClick={() => drafts.remove(draft)}
              >
                <Icon name="close" />
              </button>
            )}
          </div>
        </div>
        {kind === 'post' && (
          <>
            <TextField label="Title" value={draft.title} onChange={(title) => edit({ title })} />
            <TextField
              label="Link"
              inputMode="url"
              placeholder="None"
              value={draft.url}
              onChange={(url) => edit({ url })}
            />
          </>
        )}
        <textarea
          aria-label="Text"
          dir="auto"
          rows={4}
          placeholder={kind === 'post' ? 'Text below the title, if any' : 'What do you want to say?'}
          value={draft.body}
          onChange={(event) => edit({ body: event.target.value })}
        />
      </div>
      {children}
    </section>
  );
}
