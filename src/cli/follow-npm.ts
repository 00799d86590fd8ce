const POLL_MS = 500;
/** What npm says that it is running, under `npx karmacast` and under our own `npm start`. Its quoting varies. */
const OUR_SCRIPT = /^['"]?karmacast['"]?$|^node scripts\/start\.js/;

/** npm passes SIGTERM to the shell that it runs us in, which dies without passing it on. */
export function stopWhenNpmEnds(): void {
  if (!OUR_SCRIPT.test(process.env.npm_lifecycle_script ?? '')) return;
  const shell = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === shell) return;
    clearInterval(watch);
    process.kill(process.pid, 'SIGTERM');
  }, POLL_MS).unref();
}
