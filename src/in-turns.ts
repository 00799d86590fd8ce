/** Wraps a task so that calls run one after another, and a slow run cannot overwrite a later one's result. */
export function inTurns(task: () => Promise<void>): () => Promise<void> {
  let previous: Promise<unknown> = Promise.resolve();
  return () => {
    const run = previous.then(task);
    previous = run.catch(() => {});
    return run;
  };
}
