import 'graphiql/setup-workers/vite';
import 'graphiql/style.css';
import './styles/graphiql.css';
import { GraphiQL } from 'graphiql';
import { createRoot } from 'react-dom/client';
import { authorization } from './api/credential.js';

const EXAMPLE = `# Run a query with Ctrl-Enter. The book on the left lists every field.
{
  sentimentByState(target: "general") {
    state
    comments
    positivePercent
    negativePercent
  }
}
`;

async function send(body: object, options?: { headers?: Record<string, unknown> }): Promise<object> {
  const reply = await fetch('/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...authorization(), ...options?.headers },
    body: JSON.stringify(body),
  });
  return reply.json();
}

createRoot(document.getElementById('root') as HTMLElement).render(
  <GraphiQL fetcher={send} defaultQuery={EXAMPLE} />,
);
