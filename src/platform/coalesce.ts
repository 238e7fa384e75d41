/**
 * Runs `work` one at a time. A caller always gets a run that began after its call, and callers that
 * arrive during one run share the next.
 */
export function coalesce<Result>(work: () => Promise<Result>): () => Promise<Result> {
  let current: Promise<unknown> = Promise.resolve();
  let next: Promise<Result> | undefined;
  return () => {
    next ??= current.then(() => {
      next = undefined;
      const run = work();
      current = run.catch(() => {});
      return run;
    });
    return next;
  };
}
