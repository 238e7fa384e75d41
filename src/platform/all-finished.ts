/** Like `Promise.all`, but a failure is raised only when the others have ended too. */
export async function allFinished(work: Promise<unknown>[]): Promise<void> {
  await Promise.allSettled(work);
  await Promise.all(work);
}
