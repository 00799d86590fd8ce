import pg from 'pg';

/** The service also polls its models and keys in the background, whatever the request. */
const CORPUS_TABLES = /comments|submissions|subreddit|authors|flairs/;

/** The statements about the corpus that this process sends while `work` runs, Prisma's included. */
export async function countStatements<Result>(work: () => Promise<Result>) {
  const { query } = pg.Client.prototype;
  let statements = 0;
  pg.Client.prototype.query = function (this: pg.Client, ...args) {
    if (CORPUS_TABLES.test(args[0].text ?? args[0])) statements++;
    return query.apply(this, args);
  } as typeof query;
  try {
    const result = await work();
    return { result, statements };
  } finally {
    pg.Client.prototype.query = query;
  }
}
