import type { Services } from '../api/services.js';

export function printBanner(url: string, { config, adminToken, synthetic }: Services): void {
  const demoFlag = synthetic ? ' --demo' : '';
  // Output that is not a terminal is probably a log, where the token must never be.
  const generatedToken = process.stdout.isTTY ? adminToken : `run \`npx karmacast token${demoFlag}\``;
  console.log(`
Karmacast is serving${synthetic ? ' SYNTHETIC demo data' : ''} at ${url}
  API docs     ${url}/docs
  Data         ${config.databaseUrl ? 'in the Postgres of DATABASE_URL' : config.home}
  Admin token  ${config.adminToken ? 'set by ADMIN_TOKEN' : generatedToken}
`);
}

export function printExample(url: string, draft: object): void {
  const quoted = `'${JSON.stringify(draft).replaceAll("'", `'\\''`)}'`;
  console.log(
    `\nReady. Open ${url}, or try:\n\n  curl ${url}/predict/score -H 'content-type: application/json' -d ${quoted}\n`,
  );
}
