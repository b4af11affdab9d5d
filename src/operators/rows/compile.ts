const compiled = new Map<string, unknown>();

/** Makes a function from source text once in each worker, so that later tasks get the code that V8 has optimised. */
export function compiledOnce<Made>(parameter: string, body: string): (argument: unknown) => Made {
  const key = `${parameter} ${body}`;
  if (!compiled.has(key)) compiled.set(key, new Function(parameter, body));
  return compiled.get(key) as (argument: unknown) => Made;
}
