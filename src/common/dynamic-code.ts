// A script from V8's code cache cannot use `import()`, and neither can a function that it makes from text. So the build
// leaves this module out of those scripts, and their loader gives it to them.

export function importUrl<Exports>(url: string): Promise<Exports> {
  return import(/* @vite-ignore */ url);
}

export function functionFromText<Result>(parameter: string, body: string): (argument: unknown) => Result {
  return new Function(parameter, body) as (argument: unknown) => Result;
}
