import type { ReactNode } from 'react';
import { TextField } from '../../ui/fields.js';
import type { Draft } from './drafts.js';

interface DraftEditorProps {
  kind: 'comment' | 'post';
  draft: Draft;
  onChange: (draft: Draft) => void;
}

export function DraftEditor({ kind, draft, onChange }: DraftEditorProps): ReactNode {
  return (
    <>
      {kind === 'post' && (
        <>
          <TextField label="Title" value={draft.title} onChange={(title) => onChange({ ...draft, title })} />
          <TextField
            label="Link"
            inputMode="url"
            placeholder="None"
            value={draft.url}
            onChange={(url) => onChange({ ...draft, url })}
          />
        </>
      )}
      <textarea
        aria-label="Text"
        dir="auto"
        rows={4}
        placeholder={kind === 'post' ? 'Text below the title, if any' : 'What do you want to say?'}
        value={draft.body}
        onChange={(event) => onChange({ ...draft, body: event.target.value })}
      />
    </>
  );
}
