export type Activity = 'read' | 'decompress' | 'parse' | 'extract' | 'merge' | 'serialise' | 'spill' | 'subprocess';

/** Charges every moment of a task to exactly one activity, so the seconds add up to the task's. */
export class Meter {
  readonly seconds: Partial<Record<Activity, number>> = {};
  readonly custom = new Map<string, number>();
  bytes = 0;
  posts = 0;
  #activity: Activity;
  #since = performance.now();

  constructor(first: Activity) {
    this.#activity = first;
  }

  /** Returns the activity that this ends. */
  switchTo(activity: Activity): Activity {
    const now = performance.now();
    const previous = this.#activity;
    this.seconds[previous] = (this.seconds[previous] ?? 0) + (now - this.#since) / 1000;
    this.#activity = activity;
    this.#since = now;
    return previous;
  }

  during<T>(activity: Activity, work: () => T): T {
    const previous = this.switchTo(activity);
    try {
      return work();
    } finally {
      this.switchTo(previous);
    }
  }
}
