// An address names an input on a server. Its user name, password and query may be credentials.

/** A scheme of one letter is a drive on Windows. */
export const isAddress = (path: string): boolean => /^[a-z][a-z\d+]+:\/\//i.test(path);

/** A path or an address as it may be shown. An address that is not valid loses its credentials too. */
export function shownPath(path: string): string {
  if (!isAddress(path)) return path;
  const [, scheme, rest] = /^(.*?:\/\/)(.*)$/s.exec(path)!;
  // A password with a slash that was not escaped makes the address invalid.
  const place = rest!.replace(URL.canParse(path) ? /^[^/?#]*@/ : /^.*@/s, '');
  // In a bucket, a question mark is part of a key or of a pattern.
  return scheme + (/^s3a?:/i.test(scheme!) ? place : place.replace(/#.*$/s, '').replace(/\?.+$/s, '?…'));
}
