export const ACTIVITIES = [
  'read',
  'decompress',
  'parse',
  'extract',
  'merge',
  'serialise',
  'spill',
  'subprocess',
] as const;
export type Activity = (typeof ACTIVITIES)[number];

/** Charges every moment of a task to exactly one activity, so the seconds add up to the task's. */
export class Meter {
  readonly seconds: Partial<Record<Activity, number>> = {};
  readonly custom = new Map<string, number>();
  /** Seconds by the step or query that they went into. */
  readonly costs = new Map<string, number>();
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

  /** Brings `seconds` up to date. */
  settle(): void {
    this.switchTo(this.#activity);
  }

  record(name: string, value: number): void {
    if (!Number.isFinite(value)) throw new TypeError(`The metric ${name} must be a finite number, not ${value}.`);
    this.custom.set(String(name), (this.custom.get(String(name)) ?? 0) + value);
  }

  /** Charges the time since `start`, from `performance.now`, to a step or query. */
  charge(name: string, start: number): void {
    this.costs.set(name, (this.costs.get(name) ?? 0) + (performance.now() - start) / 1000);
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
