const cleanUps: (() => unknown)[] = [];

export function atWorkerShutdown(cleanUp: () => unknown): void {
  cleanUps.push(cleanUp);
}

/** Runs every clean-up, the latest first, and then throws the first failure if there was one. */
export async function shutDownWorker(): Promise<void> {
  const failures: unknown[] = [];
  for (const cleanUp of cleanUps.splice(0).reverse()) {
    try {
      await cleanUp();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}
