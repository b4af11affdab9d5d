// Parses the values of --and. Each is a flag for selecting without its dashes, such as `with-hashtag=agua`.
import { InvalidArgumentError, type Option } from 'commander';

/** Returns the flags that the condition stands for. `options` are those that it may name. */
export function flagsOfCondition(condition: string, options: readonly Option[]): Record<string, unknown> {
  const [name, value] = condition.split(/=(.*)/s);
  const option = options.find(({ long }) => long === `--${name}`);
  if (!option) {
    const names = options.map(({ long }) => long!.slice(2)).join(', ');
    throw new InvalidArgumentError(`It must be a condition such as with-hashtag=agua, and start with one of ${names}.`);
  }
  if (option.required !== (value !== undefined)) {
    throw new InvalidArgumentError(option.required ? `${name} needs = and a value.` : `${name} takes no value.`);
  }
  const parsed = value === undefined ? !option.negate : (option.parseArg?.(value, undefined) ?? value);
  return { [option.attributeName()]: parsed };
}
