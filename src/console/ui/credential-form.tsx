import { useQueryClient } from '@tanstack/react-query';
import { type ReactNode, type SubmitEvent, useState } from 'react';
import { hasCredential, storeCredential } from '../api/credential.js';
import { Empty, Notice } from './blocks.js';
import { TextField } from './fields.js';

const WORDING = {
  admin: {
    title: 'The back office needs the admin token',
    note: (
      <>
        The server prints it at start, and so does <code>npx karmacast token</code>.
      </>
    ),
    label: 'Admin token',
  },
  key: {
    title: 'This server asks for an API key',
    note: 'Its operator can make one for you. It is forgotten when you close this tab.',
    label: 'API key',
  },
};

/** Stores or forgets the credential, and asks the server for everything again. */
export function useSetCredential(): (credential: string | null) => void {
  const queryClient = useQueryClient();
  return (credential) => {
    storeCredential(credential);
    void queryClient.resetQueries();
  };
}

export function CredentialForm({
  needs,
  refusal,
}: {
  needs: keyof typeof WORDING;
  refusal: string;
}): ReactNode {
  const { title, note, label } = WORDING[needs];
  const [typed, setTyped] = useState('');
  const setCredential = useSetCredential();

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    setCredential(typed.trim());
  }

  const form = (
    <form className="stack tight credential-form" onSubmit={submit}>
      <div className="fields">
        <TextField
          label={label}
          type="password"
          value={typed}
          onChange={setTyped}
          required
          pattern="\s*[!-~]+\s*"
          title="Letters, digits and punctuation, without spaces"
        />
        <button type="submit" className="button primary">
          Unlock
        </button>
      </div>
      {hasCredential() && <Notice tone="negative">{refusal}</Notice>}
    </form>
  );
  return <Empty title={title} note={note} actions={form} />;
}
