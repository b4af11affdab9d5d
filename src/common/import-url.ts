/** A script from V8's code cache cannot use `import()`, so the build gives it this function in place of this module. */
export function importUrl<Exports>(url: string): Promise<Exports> {
  return import(/* @vite-ignore */ url);
}
