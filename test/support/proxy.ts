import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** Stands between the product and a server of the test's own, to rehearse a network that goes silent. */
export async function startProxy(targetUrl: string) {
  const target = new URL(targetUrl);
  const links = new Set();
  let silent = false;

  const server = createServer((client) => {
    const upstream = connect(Number(target.port), target.hostname);
    const link = [client, upstream];
    links.add(link);
    for (const socket of link) {
      socket
        .on('error', () => {})
        .on('close', () => {
          for (const end of link) end.destroy();
          links.delete(link);
        });
    }
    if (!silent) client.pipe(upstream).pipe(client);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  function cutAll() {
    for (const link of links) link[0].destroy();
  }
  return {
    url: Object.assign(new URL(targetUrl), { port: server.address().port }).href,
    /** Connections stay open, but nothing passes. */
    silence() {
      silent = true;
      for (const link of links) for (const socket of link) socket.unpipe();
    },
    restore() {
      silent = false;
      cutAll();
    },
    close() {
      cutAll();
      server.close();
    },
  };
}
