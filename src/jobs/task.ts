export interface Attempt {
  /** From 1. */
  number: number;
  isLast: boolean;
  /** Aborts when the process is asked to stop. A task that could run for long should then wind up. */
  stop?: AbortSignal | undefined;
}

/** Background work. A job that throws is retried, and one cut short by a crash runs again, so `run` must bear repeating. */
export interface Task {
  /** In kebab case. Waiting jobs and some triggers hold it, so it cannot change once released. */
  name: string;
  /** Five crontab fields, in UTC. One process runs it, however many there are. */
  cron?: string;
  run(payload: unknown, attempt: Attempt): Promise<void>;
}
