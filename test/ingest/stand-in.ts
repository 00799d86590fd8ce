import { once } from 'node:events';
import { createServer } from 'node:http';

/** One page by the rules of Arctic Shift's search, whose bounds may or may not be inclusive. */
export function pageOf(rows, { after, before, sort, limit }, isInclusive = false) {
  const slack = isInclusive ? 1 : 0;
  const found = rows
    .filter(({ created_utc }) => created_utc > Number(after) - slack && created_utc < Number(before) + slack)
    .sort((one, other) => one.created_utc - other.created_utc);
  return (sort === 'desc' ? found.reverse() : found).slice(0, limit === 'auto' ? 100 : Number(limit));
}

/** A local Arctic Shift. `mishap` may give another reply to the nth request. */
export async function startStandIn(rows: { posts; comments }, mishap = (_nth: number, _query) => undefined) {
  const queries = [];
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    const query = { endpoint: pathname.split('/')[2], ...Object.fromEntries(searchParams) };
    const reply = mishap(queries.push(query), query) ?? {
      body: { data: pageOf(rows[query.endpoint], query) },
    };
    if (reply === 'hang up') return request.socket.destroy();
    response.writeHead(reply.status ?? 200, reply.headers).end(JSON.stringify(reply.body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    queries,
    close() {
      server.close().closeAllConnections();
    },
  };
}
